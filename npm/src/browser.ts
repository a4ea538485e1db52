import type { Platform } from "./host.js";

export const platform: Platform = {
  // Bundlers know this form, and copy the files.
  addressOf: (name) =>
    name === "source" ? new URL("../wasm/source.wasm", import.meta.url) : new URL("../wasm/tools.wasm", import.meta.url),
  fetch: (address) => fetch(address),
  shortened: (path) => path,
  portable: (path) => path,
};
