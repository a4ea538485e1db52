// Pictures in the Markdown preview. That renders in one go, so it cannot wait for the server, and uses WebAssembly.

import { readFile } from "node:fs/promises";
import { load } from "../../../npm/dist/index.js";
import plugin from "../../../npm/dist/markdown-it.js";

type MarkdownIt = Parameters<typeof plugin>[0];

export interface MarkdownExtension {
  extendMarkdownIt(markdown: MarkdownIt): MarkdownIt;
}

export async function markdownExtension(module: string): Promise<MarkdownExtension> {
  await load({ locate: () => readFile(module) });
  return {
    extendMarkdownIt(markdown) {
      plugin(markdown);
      return markdown;
    },
  };
}
