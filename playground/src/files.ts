// Opens a file: source as it is, and a BPMN or PNML model with its verdict.

import type { Verification } from "../../npm/dist/types.js";
import { Compiler, Stopped } from "./compiler.js";
import { byId, element, messageOf, withCode } from "./dom.js";
import { imageOf } from "./download.js";
import { LONGEST_TEXT, TOO_LONG } from "./editor.js";
import type { Recovered } from "./protocol.js";

/** The compiler's own limit for PNML. One byte more lets it say so. */
const LARGEST_MODEL = (256 << 20) + 1;
const MOST_SHOWN = 50;

/** A worker of its own, so that a long search leaves the editor alive. */
const tools = new Compiler("tools");
const [dialog, findings] = [byId<HTMLDialogElement>("verdict"), byId("findings")];
dialog.addEventListener("close", () => dialog.open || tools.stop());

function encodingOf([first, second]: Uint8Array): string {
  return first === 0xff && second === 0xfe ? "utf-16le" : first === 0xfe && second === 0xff ? "utf-16be" : "utf-8";
}

export async function openFile(file: File, take: (source: string) => void): Promise<void> {
  const head = new Uint8Array(await file.slice(0, 256).arrayBuffer());
  const isXml = new TextDecoder(encodingOf(head)).decode(head).trimStart().startsWith("<");
  if (isXml || /\.(bpmn2?|pnml|xml)$/i.test(file.name)) return openModel(file, take);
  // No character takes more than three bytes for each of its units.
  if (file.size > 3 * LONGEST_TEXT) throw new Error(TOO_LONG);
  const bytes = await file.arrayBuffer();
  let text;
  try {
    text = new TextDecoder(encodingOf(head), { fatal: true }).decode(bytes);
  } catch {
    throw new Error(`${file.name} is not BPMN, PNML, or text in UTF-8 or UTF-16.`);
  }
  if (text.length > LONGEST_TEXT) throw new Error(TOO_LONG);
  take(text);
}

function paragraph(text: string, className = ""): HTMLElement {
  return element("p", className, ...withCode(text));
}

function verdictOf({ verdict, report, process, warnings = [] }: Verification, isAlone: boolean): HTMLElement[] {
  const [headline = "", ...details] = report.split("\n");
  return [
    element("h3", verdict, ...withCode(isAlone ? headline : `${process}: ${headline}`)),
    element("pre", "", details.join("\n")),
    ...warnings.map((warning) => paragraph(warning, "quiet")),
  ];
}

async function openModel(file: File, take: (source: string) => void): Promise<void> {
  tools.stop();
  const waiting = paragraph("Checking… Close this to stop.", "quiet");
  byId("verdict-title").textContent = file.name;
  findings.replaceChildren(waiting);
  if (!dialog.open) dialog.showModal();
  const [bytes, options] = [new Uint8Array(await file.slice(0, LARGEST_MODEL).arrayBuffer()), { path: file.name }];
  try {
    const all = await tools.ask<Verification[]>("verify", bytes, options);
    const faults = all.filter(({ verdict }) => verdict !== "sound");
    const shown = faults.concat(all.filter(({ verdict }) => verdict === "sound")).slice(0, MOST_SHOWN);
    waiting.before(...shown.flatMap((found) => verdictOf(found, all.length === 1)));
    if (all.length > shown.length) waiting.before(paragraph(`… and ${all.length - shown.length} more.`));
    // A net has source even if it is not sound, and the editor then shows the fault.
    const isNet = all.some(({ and_or }) => and_or !== null);
    if (faults.length === 0 || isNet) {
      waiting.before(...(await recover(bytes, options, take)));
    } else if (faults.some(({ witness }) => witness)) {
      waiting.before(paragraph("It has no source, because whatever andor compiles is sound. Mend it, and open it again.", "quiet"));
      const svg = await tools.ask<string | null>("draw", bytes, options);
      if (svg) waiting.before(Object.assign(await imageOf(svg), { alt: "The diagram, with the failing run marked" }));
    }
  } catch (error) {
    if (!(error instanceof Stopped)) waiting.before(paragraph(messageOf(error)));
  }
  waiting.remove();
}

/** What to say about the import. A net becomes a flow if it fits one, since more people can read that. */
async function recover(bytes: Uint8Array, options: object, take: (source: string) => void): Promise<HTMLElement[]> {
  try {
    const { source, warnings, compiles } = await tools.ask<Recovered>("recover", bytes, { ...options, as: "flow" }).catch((error) => {
      if (error instanceof Stopped) throw error;
      return tools.ask<Recovered>("recover", bytes, options);
    });
    if (source.length > LONGEST_TEXT) return [paragraph(TOO_LONG)];
    take(source);
    const news = `Its source is now in the editor${compiles ? "" : ", which shows what keeps it from compiling"}.`;
    return [paragraph(news), ...warnings.map((warning) => paragraph(warning, "quiet"))];
  } catch (error) {
    if (error instanceof Stopped) throw error;
    return [paragraph(`It has no source: ${messageOf(error)}`)];
  }
}
