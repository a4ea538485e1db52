// Where everything is, for the folds of the moment. This is `Plan::place` of src/layout/plan.rs:
// the compiler chose each block's columns and rows, and the page only stretches them.

/** @import { Item } from "./item.js" */
/** @import { Axis, Box, Definition, Extent, Piece, Point } from "./model.js" */

/** @typedef {Point & { direction: number }} Site The middle of an item's axis, and 1 or -1 for the way that it flows. */

/** @type {WeakMap<Item, { xs: number[], ys: number[], frame: Extent, openness?: number }>} For each unfolded block. */
const placements = new WeakMap();

const PULL = { start: 0, middle: 1, next: 2, previous: 3 };

/** @type {Site} */
export const TOP_SITE = { x: 0, y: 0, direction: 1 };
/** The room on each side of the top frame, for an arrow and the word `in` or `out`. */
export const BORDER_ROOM = 48;

/** @param {Axis} axis @param {(node: number) => number} after @param {(node: number) => number} before @param {number} least */
function solve({ pulls, gaps }, after, before, least) {
  const forwards = gaps.map(([from, to, length, first, second]) => {
    return { from, to, length: length + (first === null ? 0 : after(first)) + (second === null ? 0 : before(second)) };
  });
  const backwards = [...forwards].reverse();
  const last = pulls.length - 1;
  const early = pulls.map(() => 0);
  for (const { from, to, length } of forwards) early[to] = Math.max(early[to], early[from] + length);
  early[last] = 2 * Math.ceil(Math.max(early[last], least) / 2);
  const late = pulls.map((pull, line) => early[pull === PULL.start ? line : last]);
  for (const { from, to, length } of backwards) late[from] = Math.min(late[from], late[to] - length);
  const at = pulls.map((pull, line) => {
    if (pull === PULL.middle) return Math.floor((early[line] + late[line]) / 2);
    return pull === PULL.next ? late[line] : early[line];
  });
  for (const { from, to, length } of forwards) if (pulls[to] === PULL.previous) at[to] = Math.max(at[to], at[from] + length);
  for (const { from, to, length } of backwards) if (pulls[from] === PULL.next) at[from] = Math.min(at[from], at[to] - length);
  return at;
}

/** @param {Item} block */
function place(block) {
  const { plan } = /** @type {Definition} */ (block.definition);
  const header = /** @type {Piece} */ (block.node.header);
  const inner = (/** @type {number} */ node) => extentOf(block.child(node));
  const half = (/** @type {number} */ node) => inner(node).width / 2;
  const xs = solve(plan.columns, half, half, header.width);
  const rows = solve(plan.rows, (node) => inner(node).below, (node) => inner(node).above, 0);
  const ys = rows.map((y) => y - rows[plan.mainRow]);
  const frame = { width: xs[xs.length - 1], above: header.height - ys[0], below: ys[ys.length - 1] };
  placements.set(block, { xs, ys, frame });
}

/** @param {Item} block */
function placementOf(block) {
  return /** @type {NonNullable<ReturnType<typeof placements.get>>} */ (placements.get(block));
}

/** Makes room for every block that is unfolded. @param {Item} top */
export function arrange(top) {
  const blocks = [top];
  for (const block of blocks) for (const inner of block.knownBlocks()) if (inner.open) blocks.push(inner);
  blocks.reverse().forEach(place);
}

/** Sizes a block between folded, at 0, and unfolded, at 1. Without `openness`, it is at rest. @param {Item} block @param {number} [openness] */
export function stretch(block, openness) {
  placementOf(block).openness = openness;
  block.ancestors().forEach(place);
}

/** How far it is unfolded, if it is being stretched. @param {Item} item */
export function opennessOf(item) {
  return placements.get(item)?.openness;
}

/** @param {Item} item @returns {Extent} */
function extentOf(item, openness = opennessOf(item) ?? Number(item.open)) {
  const { width, height } = item.node.shape;
  const folded = { width, above: height / 2, below: height / 2 };
  if (openness === 0) return folded;
  const between = (/** @type {keyof Extent} */ key) => folded[key] + (placementOf(item).frame[key] - folded[key]) * openness;
  return { width: between("width"), above: between("above"), below: between("below") };
}

/** From a block's own coordinates to the picture's. @param {Item} block @param {Site} site @param {number} x @param {number} y */
function locate(block, site, x, y) {
  return { x: site.x + site.direction * (x - placementOf(block).frame.width / 2), y: site.y + y };
}

/** The site of a node of `block`, which is at `site`. @param {Item} block @param {Site} site @param {number} node @returns {Site} */
export function siteWithin(block, site, node) {
  const { xs, ys } = placementOf(block);
  const [column, row, mirrored] = /** @type {Definition} */ (block.definition).plan.seats[node];
  const { x, y } = locate(block, site, xs[column], ys[row]);
  return { x, y, direction: mirrored ? -site.direction : site.direction };
}

/** @param {Item} item @param {Site} site @param {number} [openness] By default, as it is. @returns {Box} */
export function boxAt(item, { x, y }, openness) {
  const { width, above, below } = extentOf(item, openness);
  return { x: x - width / 2, y: y - above, width, height: above + below };
}

/** @param {Item} item One that is not inside a folded block. */
export function boxOf(item) {
  const way = [item, ...item.ancestors()];
  return boxAt(item, way.reduceRight((site, { parent, index }) => (parent ? siteWithin(parent, site, index) : site), TOP_SITE));
}

/** @param {Box} box @returns {Point} */
export function centreOf({ x, y, width, height }) {
  return { x: x + width / 2, y: y + height / 2 };
}

/** @param {Item} top @returns {Box} */
export function pictureBox(top) {
  const frame = boxAt(top, TOP_SITE);
  return { ...frame, x: frame.x - BORDER_ROOM, width: frame.width + 2 * BORDER_ROOM };
}

/** The corners of each edge of `block`, and whether it ends on a node and not on a frame. @param {Item} block @param {Site} site */
export function* wiresOf(block, site) {
  const { arcs, inputs, outputs, plan } = /** @type {Definition} */ (block.definition);
  const { xs, ys } = placementOf(block);
  const ends = [...arcs, ...inputs.map((node) => [undefined, node]), ...outputs.map((node) => [node, undefined])];
  for (const [route, corners] of plan.routes.entries()) {
    const points = corners.map(([column, row, right, down]) => locate(block, site, xs[column] + right, ys[row] + down));
    const [source, target] = ends[route].map((node) => (node === undefined ? undefined : block.child(node)));
    const last = points.length - 1;
    // The plan gives an end on a block at that block's middle.
    if (source?.definition) points[0].x += (Math.sign(points[1].x - points[0].x) * extentOf(source).width) / 2;
    if (target?.definition) points[last].x += (Math.sign(points[last - 1].x - points[last].x) * extentOf(target).width) / 2;
    yield { points, arrives: target !== undefined && !target.open };
  }
}
