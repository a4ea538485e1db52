// The viewer, in a frame that can reach nothing of the page.

import { byId } from "./dom.js";
import type { Preview } from "./protocol.js";

export type ViewerMessage = { type: "ready" | "drag" } | { type: "style"; style: string } | { type: "pick"; net: string } | { type: "locate"; path: string[] };

export class Picture {
  readonly #frame = byId<HTMLIFrameElement>("picture");
  /** The viewer keeps its folds and its last good picture while this stays the same. */
  #source = 0;
  #latest?: Preview;
  /** Whether this text has had a picture. */
  isDrawn = false;
  /** `flow` or `net`, as the viewer shows it now. */
  style?: string;

  constructor(receive: (message: ViewerMessage) => void) {
    window.addEventListener("message", ({ source, data }: MessageEvent<ViewerMessage>) => {
      if (source !== this.#frame.contentWindow) return;
      if (data.type === "ready" && this.#latest) this.show(this.#latest);
      if (data.type === "style") this.style = data.style;
      receive(data);
    });
  }

  startAnew(): void {
    this.#source += 1;
    this.isDrawn = false;
  }

  show(preview: Preview): void {
    this.#latest = preview;
    this.isDrawn ||= preview.model !== null;
    // The frame has no origin to name.
    this.#frame.contentWindow?.postMessage({ ...preview, source: String(this.#source) }, "*");
  }

  /** In place of a new picture. */
  excuse(reason: string): void {
    this.show({ model: null, nets: [], errors: [{ message: this.isDrawn ? `${reason} This is the last good picture.` : reason }] });
  }
}
