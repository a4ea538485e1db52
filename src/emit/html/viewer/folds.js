// Which blocks are open.

/** @import { Item } from "./item.js" */

/** A net opens with as many whole levels unfolded as keep it below this many nodes. */
const NODES_AT_FIRST = 100;

/** Every picture has fewer nodes, but blocks of one node can be nested to far more. */
const NODES_AT_MOST = 400_000;

/** @param {Item} top @param {number} budget @returns {boolean} Whether no level was left folded. */
function unfoldLevels(top, budget) {
  let level = [top];
  let shown = 0;
  while (level.length > 0) {
    for (const block of level) shown += block.definition?.nodes.length ?? 0;
    if (shown > budget && level[0] !== top) return false;
    for (const block of level) block.open = true;
    level = level.flatMap((block) => block.children().filter((child) => child.definition));
  }
  return true;
}

/** @param {Item} top */
export function unfoldAtFirst(top) {
  unfoldLevels(top, NODES_AT_FIRST);
}

/** @param {Item} top @returns {boolean} Whether all could be unfolded. */
export function unfoldAll(top) {
  return unfoldLevels(top, NODES_AT_MOST);
}

/** @param {Item} top */
export function foldAll(top) {
  const pending = top.knownBlocks();
  for (const block of pending) {
    block.open = false;
    for (const inner of block.knownBlocks()) pending.push(inner);
  }
}

/** Gives each block under `top` the state of the block with the same id under `old`. @param {Item} old @param {Item} top */
export function copyFolds(old, top) {
  const pending = [[old, top]];
  for (const [before, after] of pending) {
    after.open = before.open;
    for (const inner of before.knownBlocks()) {
      const same = after.find(inner.node.segment);
      if (same?.definition) pending.push([inner, same]);
    }
  }
}

/** All that is not inside a folded block, in the order of the source. @param {Item} top */
export function shownItems(top) {
  const shown = [];
  const pending = [top];
  for (let item; (item = pending.pop()); ) {
    if (item !== top) shown.push(item);
    if (item.open) for (const child of item.children().reverse()) pending.push(child);
  }
  return shown;
}
