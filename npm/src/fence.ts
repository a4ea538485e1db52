// What the two Markdown plug-ins share: from a fence to HTML.

import { platform } from "#platform";
import { AndorError } from "./error.js";
import { hostFiles, noFiles } from "./files.js";
import type { HostFiles } from "./host.js";
import { sourceModule } from "./instance.js";
import type { Diagnostic, PluginOptions } from "./types.js";

/** For a <div>, because site generators put their own component in place of each <pre>. */
const ERROR_STYLE = "overflow:auto;padding:.6em 1em;border-left:4px solid #d1242f;background:#8881;font:13px/1.2 monospace;white-space:pre-wrap";

export interface Fence {
  /** The words after the opening marks. */
  info: string;
  source: string;
  /** The page's file, if that is known. */
  path?: string;
  /** The line of the opening marks. It is asked for only if there is something to report. */
  line(): number;
}

export interface Figure {
  /** What goes inside `<div class="andor">`. */
  html: string;
  diagnostics: Diagnostic[];
  error?: AndorError;
}

export function isAndor(info: string): boolean {
  return /^\s*andor(\s|$)/i.test(info);
}

/** What diagnostics call the page. */
export function shownPath(path = "<page>"): string {
  return platform.portable(platform.shortened(path));
}

export function escaped(text: string): string {
  return text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

/** A page from a stranger must not show other files in its error messages, so only source is read. */
function filesFor(path: string | undefined, { files }: PluginOptions): HostFiles {
  const { disk } = platform;
  if (files) return hostFiles(files);
  if (!disk || !path) return noFiles("the page's folder is not known, so the plug-in needs the option `files`");
  const refuse = noFiles("a fence imports only files whose names end in `.andor`");
  return { ...disk, read: (file, limit) => (/\.andor$/i.test(disk.identify(file)) ? disk : refuse).read(file, limit) };
}

export function draw(fence: Fence, options: PluginOptions): Figure {
  sourceModule.startAtOnce();
  const files = filesFor(fence.path, options);
  const drawAt = (line: number): Figure => {
    const place = { path: shownPath(fence.path), info: fence.info, line };
    try {
      const { svg, diagnostics } = sourceModule.call<{ svg: string; diagnostics: Diagnostic[] }>("fence", fence.source, place, files);
      return { html: svg, diagnostics };
    } catch (error) {
      if (!(error instanceof AndorError)) throw error;
      const html = `<div class="andor-error" style="${ERROR_STYLE}">${escaped(error.message)}</div>`;
      return { html, diagnostics: error.diagnostics, error };
    }
  };
  // The true line costs time in proportion to the page, which a fence without diagnostics is spared.
  const figure = drawAt(1);
  return figure.diagnostics.length === 0 ? figure : drawAt(fence.line());
}

/**
 * The lines that a site generator has cut off the start of the file to leave `body`, as it does with front matter.
 * 0 if it has changed more than that.
 */
export function linesBefore(body: string, path: string | undefined): number {
  const linesOf = (text: string) => text.trimEnd().split(/\r\n?|\n/);
  try {
    const whole = linesOf(new TextDecoder().decode(platform.disk?.read(path ?? "", 2 * body.length + (1 << 20))));
    const rest = linesOf(body);
    const cut = whole.length - rest.length;
    return cut > 0 && rest.every((line, index) => line.trim() === whole[cut + index]?.trim()) ? cut : 0;
  } catch {
    return 0;
  }
}
