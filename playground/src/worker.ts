// The compiler, off the page's thread. It answers each request in turn.

import { noFiles } from "../../npm/dist/files.js";
import { sourceModule, toolsModule } from "../../npm/dist/instance.js";
import type { Content, Diagnostic } from "../../npm/dist/types.js";
import type { Analysis, Reply, Request } from "./protocol.js";

const MOST_DIAGNOSTICS = 100;
/** Marking a longer text would hold up the page at each key. */
const MOST_MARKED = 300_000;
const NO_FILES = noFiles("the playground has only one file, so paste those nets in here");

function analyse(text: Content): Analysis {
  const all = sourceModule.call<Diagnostic[]>("check", text, { path: "workflow.andor" }, NO_FILES);
  const errors = all.filter(({ severity }) => severity === "error");
  const warnings = all.filter(({ severity }) => severity !== "error");
  const range = { start: { line: 0, character: 0 }, end: { line: text.length, character: 0 } };
  const isMarked = text.length <= MOST_MARKED;
  return {
    diagnostics: errors.concat(warnings).slice(0, MOST_DIAGNOSTICS),
    errors: errors.length,
    warnings: warnings.length,
    tokens: isMarked ? sourceModule.call<{ data: number[] }>("textDocument/semanticTokens/full", text, {}).data : [],
    hints: isMarked ? sourceModule.call("textDocument/inlayHint", text, { range }) : [],
  };
}

async function answer({ module, compiled, operation, input, options }: Request): Promise<Reply> {
  try {
    const instance = module === "source" ? sourceModule : toolsModule;
    await instance.start({ locate: () => compiled });
    return { value: operation === "analyse" ? analyse(input) : instance.call(operation, input, options, NO_FILES) };
  } catch (error) {
    return { error: error instanceof Error ? error.message : String(error) };
  }
}

let previous = Promise.resolve();
self.onmessage = ({ data }: MessageEvent<Request>) => {
  previous = previous.then(async () => self.postMessage(await answer(data)));
};
