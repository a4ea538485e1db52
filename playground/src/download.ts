// Saves the workflow as a file.

import type { Built } from "../../npm/dist/types.js";
import type { Compiler } from "./compiler.js";
import { element, notify } from "./dom.js";
import { nameOf } from "./drafts.js";
import type { Framing } from "./protocol.js";

/** Pixels for each unit of the SVG, as in the native program. */
const SCALE = 2;
/** What the canvas of every current browser holds. */
const [MOST_PIXELS, LONGEST_SIDE] = [16_000_000, 16_384];
/** The browser has read the file by then. */
const KEPT_MS = 60_000;

export async function download(format: string, text: string, shown: Framing & { style?: string }, compiler: Compiler): Promise<void> {
  if (format === "andor") return save(new Blob([text]), `${nameOf(text)}.andor`);
  const options = { path: "workflow.andor", ...(format === "bpmn" ? { format, net: shown.net } : shown) };
  const built = await compiler.ask<Built>("build", text, options).catch((error: Error) => {
    throw error.message.startsWith("error[") ? new Error("There is nothing to download until the errors are mended.") : error;
  });
  save(format === "png" ? await rasterised(built.output) : new Blob([built.output]), `${built.net}.${format}`);
  notify(built.warnings.join(" "));
}

function save(content: Blob, name: string): void {
  const href = URL.createObjectURL(content);
  Object.assign(element("a", ""), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEPT_MS);
}

export async function imageOf(svg: string): Promise<HTMLImageElement> {
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  return image;
}

async function rasterised(svg: string): Promise<Blob> {
  // Light even on a dark screen. Users' text cannot hold a `<`, so this finds the one style sheet.
  const image = await imageOf(svg.replace(/(<style>[^<]*)prefers-color-scheme:dark/, "$1max-width:0"));
  const { naturalWidth: width, naturalHeight: height } = image;
  const scale = Math.min(SCALE, Math.sqrt(MOST_PIXELS / (width * height)), LONGEST_SIDE / Math.max(width, height));
  if (scale < 1) throw new Error("This picture is too large for a PNG. Download the SVG.");
  const canvas = new OffscreenCanvas(Math.floor(width * scale), Math.floor(height * scale));
  const pen = canvas.getContext("2d");
  if (!pen) throw new Error("This browser cannot make a PNG. Download the SVG.");
  pen.fillStyle = "white";
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}
