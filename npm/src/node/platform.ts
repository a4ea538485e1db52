import { readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { sep } from "node:path";
import type { Platform } from "../host.js";
import { disk, portable } from "./disk.js";

export const platform: Platform = {
  addressOf: (name) =>
    name === "source" ? new URL("../../wasm/source.wasm", import.meta.url) : new URL("../../wasm/tools.wasm", import.meta.url),
  fetch: (address) => (/^https?:/.test(String(address)) ? fetch(address) : readFile(address)),
  readAtOnce: (address) => readFileSync(address),
  shortened(path) {
    const folder = process.cwd() + sep;
    return path.startsWith(folder) ? path.slice(folder.length) : path;
  },
  portable,
  disk,
};
