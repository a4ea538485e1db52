// A plug-in for remark, and so for MDX, Astro and Docusaurus.

import { fromHtml } from "hast-util-from-html";
import { draw, isAndor, linesBefore, shownPath } from "./fence.js";
import type { PluginOptions } from "./types.js";

/** The little that is used of mdast and vfile. */
interface MarkdownNode {
  type: string;
  children?: MarkdownNode[];
  lang?: string | null;
  meta?: string | null;
  value?: unknown;
  data?: object;
  position?: { start: { line: number } };
}

interface Page {
  path?: string;
  toString(): string;
  message(reason: string, options?: object): unknown;
}

/** Turns each `andor` fence into inline SVG. Diagnostics become messages of the file. */
export default function andor(options: PluginOptions = {}): (tree: MarkdownNode, page: Page) => void {
  return (tree, page) => {
    const pending = [tree];
    for (let node; (node = pending.pop()); ) {
      if (node.type === "code" && isAndor(node.lang ?? "")) replace(node, page, options);
      for (const child of node.children?.toReversed() ?? []) pending.push(child);
    }
  };
}

function replace(node: MarkdownNode, page: Page, options: PluginOptions): void {
  const { path } = page;
  const line = () => linesBefore(page.toString(), path) + (node.position?.start.line ?? 1);
  const info = `${node.lang} ${node.meta ?? ""}`;
  const { html, diagnostics, error } = draw({ info, source: `${node.value}\n`, path, line }, options);
  for (const { message, code, file, line, column } of diagnostics) {
    const isInPage = file === shownPath(path);
    const reason = isInPage ? message : `${file}:${line}:${column}: ${message}`;
    page.message(reason, { place: isInPage ? { line, column } : node.position, ruleId: code, source: "andor" });
  }
  if (error && options.failOnError) throw error;
  // As a tree, because MDX and most pipelines drop raw HTML.
  const hChildren = fromHtml(html, { fragment: true }).children;
  node.type = "andorFigure";
  node.data = { hName: "div", hProperties: { className: ["andor"] }, hChildren };
}
