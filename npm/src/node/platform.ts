import { readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import type { Platform } from "../host.js";
import { disk, portable } from "./disk.js";

export const platform: Platform = {
  addressOf: (name) =>
    name === "source" ? new URL("../../generated/source_bg.wasm", import.meta.url) : new URL("../../generated/tools_bg.wasm", import.meta.url),
  fetch: (address) => (/^https?:/.test(String(address)) ? fetch(address) : readFile(address)),
  readAtOnce: (address) => readFileSync(address),
  portable,
  disk,
};
