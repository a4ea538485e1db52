// Which part of the picture is on the screen: screen = picture * scale + (x, y).

/** @import { Box } from "./model.js" */

const MARGIN = 28;
const LARGEST_SCALE = 6;
/** Fitting does not blow a small picture up beyond this. */
const LARGEST_FIT = 1.5;

export class Camera {
  x = 0;
  y = 0;
  scale = 1;
  /** Whether it shows the whole picture, and should go on doing so when that changes. */
  fitted = true;

  /** @param {Element} screen @param {() => void} moved */
  constructor(screen, moved) {
    this.screen = screen;
    this.moved = moved;
  }

  /** The part of the picture that can be seen. @returns {Box} */
  get view() {
    const { clientWidth, clientHeight } = this.screen;
    const { x, y, scale } = this;
    return { x: -x / scale, y: -y / scale, width: clientWidth / scale, height: clientHeight / scale };
  }

  /** @param {Box} box @returns {Box} */
  onScreen({ x, y, width, height }) {
    const { scale } = this;
    return { x: x * scale + this.x, y: y * scale + this.y, width: width * scale, height: height * scale };
  }

  /** The largest scale at which `box` is seen whole. @param {Box} box */
  scaleFor(box) {
    const room = (/** @type {number} */ length) => Math.max(length - 2 * MARGIN, MARGIN);
    return Math.min(room(this.screen.clientWidth) / box.width, room(this.screen.clientHeight) / box.height);
  }

  /** @param {Box} picture */
  fit(picture) {
    this.centre(picture, Math.min(this.scaleFor(picture), LARGEST_FIT));
    this.fitted = true;
  }

  /** @param {Box} box @param {number} scale */
  centre(box, scale) {
    const x = this.screen.clientWidth / 2 - (box.x + box.width / 2) * scale;
    this.#set(x, this.screen.clientHeight / 2 - (box.y + box.height / 2) * scale, scale);
  }

  /** By pixels of the screen. @param {number} right @param {number} down */
  pan(right, down) {
    this.#set(this.x + right, this.y + down, this.scale);
  }

  /** Keeps the point (x, y) of the screen still. @param {number} factor @param {Box} picture */
  zoom(factor, picture, x = this.screen.clientWidth / 2, y = this.screen.clientHeight / 2) {
    const smallest = Math.min(this.scale, this.scaleFor(picture) / 2, 0.5);
    const ratio = Math.min(Math.max(this.scale * factor, smallest), LARGEST_SCALE) / this.scale;
    this.#set(x - (x - this.x) * ratio, y - (y - this.y) * ratio, this.scale * ratio);
  }

  /** Moves and zooms out as little as it takes to see `box`. @param {Box} box */
  include(box) {
    const scale = Math.min(this.scale, this.scaleFor(box));
    /** @type {(offset: number, start: number, length: number, room: number) => number} */
    const along = (offset, start, length, room) => {
      const kept = offset + start * (this.scale - scale);
      return Math.max(Math.min(kept, room - MARGIN - (start + length) * scale), MARGIN - start * scale);
    };
    const x = along(this.x, box.x, box.width, this.screen.clientWidth);
    const y = along(this.y, box.y, box.height, this.screen.clientHeight);
    if (Math.hypot(x - this.x, y - this.y) > 0.5 || scale !== this.scale) this.#set(x, y, scale);
  }

  /** @param {number} x @param {number} y @param {number} scale */
  #set(x, y, scale) {
    Object.assign(this, { x, y, scale, fitted: false });
    this.moved();
  }
}
