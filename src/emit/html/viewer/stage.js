// The picture on the screen: its folds, the view of it, and what is marked in it.

/** @import { ChartGame } from "./chart-game.js" */
/** @import { Game } from "./game.js" */
/** @import { Model } from "./model.js" */
/** @import { Search } from "./search.js" */
import { Camera } from "./camera.js";
import { byId, showNote } from "./dom.js";
import { Drawing } from "./drawing.js";
import { copyFolds, foldAll, shownItems, unfoldAll, unfoldAtFirst } from "./folds.js";
import { isFramed } from "./host.js";
import { Item } from "./item.js";
import { Marks } from "./marks.js";
import { boxesMeet } from "./markup.js";
import { placeAll, stretch } from "./placement.js";
import { boxOf, centreOf, pictureBox } from "./scene.js";
import { hideTip, showTip, speak } from "./tip.js";

const FOLDING_MS = 200;
/** Below this scale, labels are hard to read. */
const READABLE = 0.55;
/** A picture that would fit only below this scale opens at its input instead. */
const RECOGNISABLE = 0.15;
const POINTER_SIZE = 12;
/** Below its header, a frame has this much room before its first node. */
const TITLE_SLACK = 8;

export class Stage {
  camera = new Camera(byId("screen"), () => this.#moved());
  /** @type {Item | undefined} */
  selected;
  /** @type {Search | undefined} */
  search;
  /** The nodes of the role that is highlighted. @type {Search | undefined} */
  role;
  /** @type {Game | ChartGame | undefined} */
  #game;
  /** @type {Drawing | undefined} */
  #drawing;
  #marksStale = true;
  #scheduled = false;
  /** Moves a block that is folding or unfolding on to this time. @type {((now: number) => void) | undefined} */
  #motion;

  /** @param {Model} model */
  constructor(model) {
    this.top = Item.top(model);
    this.#openAtFirst();
    new ResizeObserver(() => (this.camera.fitted ? this.fit() : this.#moved())).observe(byId("screen"));
  }

  /** @param {Model} model @param {boolean} keep Whether to keep the view, the folds and the selection. */
  load(model, keep) {
    this.#motion?.(Infinity);
    const old = this.top;
    this.top = Item.top(model);
    this.selected = keep && this.selected ? this.top.counterpart(this.selected) : undefined;
    if (!keep) return this.#openAtFirst();
    unfoldAtFirst(this.top, () => false);
    copyFolds(old, this.top);
    this.#rearrange();
    if (this.camera.fitted) this.fit();
    else this.#keepViewSteady(old);
  }

  /** @param {Game | ChartGame} game */
  showGame(game) {
    this.#game = game;
    this.refreshMarks();
  }

  fit() {
    this.camera.fit(pictureBox(this.top));
  }

  /** @param {number} factor @param {number} [x] @param {number} [y] */
  zoom(factor, x, y) {
    this.camera.zoom(factor, pictureBox(this.top), x, y);
  }

  unfoldAll() {
    this.#motion?.(Infinity);
    if (!unfoldAll(this.top)) showNote("There are too many blocks to unfold all at once.");
    this.#rearrange();
    this.#showWhole();
  }

  foldAll() {
    this.#motion?.(Infinity);
    foldAll(this.top);
    this.#rearrange();
    this.#showWhole();
  }

  /** Folds or unfolds a block. Its corner stays where it is, unless the whole picture is kept in view. @param {Item} block */
  toggle(block) {
    this.#motion?.(Infinity);
    const { camera } = this;
    const [before, from] = [boxOf(block), { x: camera.x, y: camera.y, scale: camera.scale }];
    const wasFitted = camera.fitted;
    block.open = !block.open;
    this.#rearrange();
    const after = boxOf(block);
    if (wasFitted && camera.scaleFor(pictureBox(this.top)) >= Math.min(READABLE, from.scale)) {
      this.fit();
    } else {
      camera.pan((before.x - after.x) * from.scale, (before.y - after.y) * from.scale);
      if (block.open && camera.scaleFor(after) >= Math.min(READABLE, from.scale)) camera.include(after);
    }
    if (this.selected === block) speak(block, block.open ? "unfolded" : "folded");
    if (!matchMedia("(prefers-reduced-motion: reduce)").matches) this.#animate(block, from);
  }

  /** Marks an item, and unfolds and pans so that it is seen. @param {Item | undefined} item */
  select(item) {
    this.#motion?.(Infinity);
    this.selected = item;
    this.refreshMarks();
    if (!item) return;
    if (item.shownAs() !== item) {
      for (const block of item.ancestors()) block.open = true;
      this.#rearrange();
      if (this.camera.fitted) this.fit();
    }
    const box = boxOf(item);
    if (this.camera.scale < READABLE && !item.open) this.camera.centre(box, 1);
    this.camera.include(box);
    speak(item, this.#marks().describe(item));
    const waits = this.#marks().waits(item);
    if (item.node.pattern || item.node.note !== undefined || waits) showTip(item, this.camera.onScreen(box), waits);
  }

  /** Pans to the first of `items`, unless one of them can be seen. @param {Iterable<Item>} items */
  showAny(items) {
    const { view } = this.camera;
    let first;
    for (const item of items) {
      const box = boxOf(item.shownAs());
      if (boxesMeet({ ...centreOf(box), width: 0, height: 0 }, view)) return;
      first ??= box;
    }
    if (first) this.camera.centre(first, this.camera.scale);
  }

  /** Explains a block, a node with a note, or one whose label is missing or too small to read. @param {Item | undefined} item @param {number} x @param {number} y */
  hover(item, x, y) {
    const { camera } = this;
    // A tip anywhere in a frame would never leave the pointer.
    const onTitle = () => item && (y - camera.y) / camera.scale - boxOf(item).y < (item.node.header?.height ?? 0) + TITLE_SLACK;
    const wanted = item?.open ? onTitle() : item?.node.pattern || item?.node.note !== undefined || !item?.node.label || camera.scale < READABLE;
    if (item && wanted) showTip(item, { x, y, width: POINTER_SIZE, height: POINTER_SIZE }, this.#marks().waits(item));
    else hideTip();
  }

  /** @param {EventTarget | null} element */
  itemOf(element) {
    return element instanceof Element ? this.#drawing?.itemOf(element) : undefined;
  }

  /** After a change to the game, the search or the selection. */
  refreshMarks() {
    this.#marksStale = true;
    this.#moved();
  }

  #openAtFirst() {
    unfoldAtFirst(this.top, () => {
      placeAll(this.top);
      return this.camera.scaleFor(pictureBox(this.top)) >= READABLE;
    });
    this.#rearrange();
    this.#showWhole();
  }

  /** Pans so that what was nearest to the middle of the screen stays where it was, if it still exists. @param {Item} old */
  #keepViewSteady(old) {
    const { view, scale } = this.camera;
    const middle = centreOf(view);
    const candidates = shownItems(old).filter((item) => !item.open).map((item) => {
      const before = centreOf(boxOf(item));
      return { item, before, distance: Math.hypot(before.x - middle.x, before.y - middle.y) };
    });
    for (const { item, before } of candidates.sort((a, b) => a.distance - b.distance)) {
      const same = this.top.counterpart(item)?.shownAs();
      if (!same) continue;
      const after = centreOf(boxOf(same));
      return this.camera.pan((before.x - after.x) * scale, (before.y - after.y) * scale);
    }
  }

  #showWhole() {
    const [picture, { down, style }, { clientWidth, clientHeight }] = [pictureBox(this.top), this.top.model, byId("screen")];
    // A flowchart is read from its start, and a net is taken in at a glance. So is anything beside its text.
    if (this.camera.scaleFor(picture) >= (style === "flow" && !isFramed ? READABLE : RECOGNISABLE)) return this.fit();
    const input = boxOf(this.top.child(this.top.definition?.inputs[0] ?? 0));
    const across = Math.min(down ? clientWidth / (picture.width + 2 * POINTER_SIZE) : clientHeight / (picture.height + 2 * POINTER_SIZE), 1);
    const [scale, middle] = style === "flow" && across >= READABLE ? [across, picture] : [READABLE, input];
    const start = down ? { y: picture.y - POINTER_SIZE, height: clientHeight / scale } : { x: picture.x - POINTER_SIZE, width: clientWidth / scale };
    this.camera.centre({ ...middle, ...start }, scale);
  }

  #rearrange() {
    placeAll(this.top);
    this.selected = this.selected?.shownAs();
    this.#drawing = undefined;
    this.refreshMarks();
  }

  /** Grows or shrinks `block` to its new size, while the camera goes from `from` to where it is. @param {Item} block @param {Pick<Camera, "x" | "y" | "scale">} from */
  #animate(block, from) {
    const [start, to] = [performance.now(), { x: this.camera.x, y: this.camera.y, scale: this.camera.scale }];
    let shown = to;
    this.#motion = (now) => {
      const done = 1 - (1 - Math.min((now - start) / FOLDING_MS, 1)) ** 3;
      if (done === 1) this.#motion = undefined;
      stretch(block, done === 1 ? undefined : block.open ? done : 1 - done);
      const between = (/** @type {keyof typeof to} */ key) => from[key] + (to[key] - from[key]) * done;
      // Once the user has moved the camera, it is theirs.
      if (this.camera.x === shown.x && this.camera.y === shown.y) {
        Object.assign(this.camera, (shown = { x: between("x"), y: between("y"), scale: between("scale") }));
      }
      this.#drawing = undefined;
    };
  }

  #marks() {
    return new Marks(this.#game, this);
  }

  #moved() {
    hideTip();
    if (this.#scheduled) return;
    byId("screen").ariaBusy = "true";
    this.#scheduled = true;
    requestAnimationFrame(() => {
      this.#scheduled = false;
      this.#paint();
    });
  }

  #paint() {
    this.#motion?.(performance.now());
    const { view, scale } = this.camera;
    if (!this.#drawing?.serves(view, scale)) [this.#drawing, this.#marksStale] = [new Drawing(this.top, view, scale), true];
    if (this.#marksStale) this.#drawing.mark(this.#marks());
    this.#marksStale = false;
    this.#drawing.showIn(byId("scene"), view, scale);
    byId("screen").ariaBusy = "false";
    if (this.#motion) this.#moved();
  }
}
