// The compiler, for Node.js and browsers.

import { platform } from "#platform";
import { hostFiles } from "./files.js";
import { sourceModule, toolsModule } from "./instance.js";
import type { CheckOptions, Compiler, Content, LoadOptions, PathOptions } from "./types.js";

export { AndorError } from "./error.js";
export type * from "./types.js";

/** Fetches and compiles the WebAssembly module, once however often it is called. */
export async function load(loading: LoadOptions = {}): Promise<Compiler> {
  await sourceModule.start(loading);
  return {
    check: (source, options) => onSource("check", source, options),
    build: (source, options) => onSource("build", source, options),
    format: (source, options) => onSource("format", source, options),
    verify: (file, options) => onModel("verify", file, loading, options),
    import: (file, options) => onModel("import", file, loading, options),
  };
}

function onSource<Value>(operation: string, source: Content, { files, path = "<source>", ...others }: CheckOptions = {}): Value {
  return sourceModule.call(operation, source, { ...others, path: platform.portable(path) }, files && hostFiles(files));
}

async function onModel<Value>(operation: string, file: Content, loading: LoadOptions, { path = "workflow", ...others }: PathOptions = {}): Promise<Value> {
  await toolsModule.start(loading);
  return toolsModule.call(operation, file, { ...others, path: platform.portable(path) });
}
