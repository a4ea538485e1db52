// A plug-in for markdown-it, and so for Eleventy, VitePress and VS Code's preview.

import { draw, escaped, isAndor, linesBefore } from "./fence.js";
import type { PluginOptions } from "./types.js";

/** The little that is used of markdown-it, whose own types differ between its versions. */
interface MarkdownIt {
  core: { ruler: { push(name: string, rule: (state: { src: string; tokens: Token[] }) => void): void } };
  renderer: { rules: Record<string, unknown> };
}

interface Token {
  type: string;
  info: string;
  content: string;
  map: number[] | null;
  meta: unknown;
}

/** What site generators say about the page. */
interface Environment {
  /** VitePress, where `path` is that of a rewritten address. */
  realPath?: string;
  path?: string;
  /** VuePress. */
  filePath?: string;
  /** Eleventy. */
  page?: { inputPath?: string };
  /** VS Code. */
  currentDocument?: { fsPath?: string };
  /** There if Vue is to compile the HTML. */
  sfcBlocks?: object;
}

const TOKEN_TYPE = "andor_fence";

function pathOf({ realPath, filePath, page, currentDocument, path }: Environment): string | undefined {
  return [realPath, filePath, page?.inputPath, currentDocument?.fsPath, path].find((name) => typeof name === "string");
}

/** Turns each `andor` fence into inline SVG. */
export default function andor(markdown: MarkdownIt, options: PluginOptions = {}): void {
  // A type of its own keeps the picture from the wrappers that other plug-ins put around code.
  markdown.core.ruler.push(TOKEN_TYPE, ({ src, tokens }) => {
    for (const token of tokens) {
      if (token.type === "fence" && isAndor(token.info)) Object.assign(token, { type: TOKEN_TYPE, meta: { page: src } });
    }
  });

  markdown.renderer.rules[TOKEN_TYPE] = (tokens: Token[], index: number, _: unknown, environment: Environment = {}) => {
    const { info, content: source, map, meta } = tokens[index] as Token & { meta: { page: string } };
    const path = pathOf(environment);
    const line = () => linesBefore(meta.page, path) + (map?.[0] ?? 0) + 1;
    const { html, error } = draw({ info, source, path, line }, options);
    if (error && options.failOnError) throw error;
    // Vue drops each <style> in a template, and would run a label such as `{{ total }}`.
    if (environment.sfcBlocks) return `<div class="andor" v-html="${escaped(JSON.stringify(html))}"></div>\n`;
    return `<div class="andor">${html}</div>\n`;
  };
}
