// Completion, hover and formatting, by the language server's own code.

import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { acceptCompletion, autocompletion, completionStatus, selectedCompletionIndex, setSelectedCompletion, snippet } from "@codemirror/autocomplete";
import type { Extension, Text } from "@codemirror/state";
import { type EditorView, hoverTooltip, keymap } from "@codemirror/view";
import type { Compiler } from "./compiler.js";
import { element } from "./dom.js";
import { offsetAt, positionAt } from "./positions.js";
import type { Range } from "./protocol.js";

const SNIPPET_FORMAT = 2;

interface TextEdit {
  range: Range;
  newText: string;
}

interface CompletionItem {
  label: string;
  detail?: string;
  filterText?: string;
  insertTextFormat?: number;
  textEdit: TextEdit;
}

function changeOf(text: Text, { range, newText }: TextEdit) {
  return { from: offsetAt(text, range.start), to: offsetAt(text, range.end), insert: newText };
}

function acceptFirst(view: EditorView): boolean {
  if (completionStatus(view.state) !== "active") return false;
  view.dispatch({ effects: setSelectedCompletion(selectedCompletionIndex(view.state) ?? 0) });
  acceptCompletion(view);
  return true;
}

export function assistance(compiler: Compiler): Extension {
  /** A request that fails costs only its help; the status line says what is wrong. */
  const askAt = <Value>(method: string, text: Text, offset: number) =>
    compiler.ask<Value | null>(method, text.toString(), { position: positionAt(text, offset) }).catch(() => null);

  async function complete(context: CompletionContext): Promise<CompletionResult | null> {
    if (!context.explicit && !context.matchBefore(/[\p{L}\p{N}[(.@#]$/u)) return null;
    const { doc } = context.state;
    const items = (await askAt<CompletionItem[]>("textDocument/completion", doc, context.pos)) ?? [];
    if (!items[0]) return null;
    const { from } = changeOf(doc, items[0].textEdit);
    // A whole word, such as `out`, needs no list.
    if (!context.explicit && items.some(({ textEdit }) => textEdit.newText === doc.sliceString(from, context.pos))) return null;
    const options = items.map(({ label, detail, filterText, insertTextFormat, textEdit }, rank): Completion => {
      const { to, insert } = changeOf(doc, textEdit);
      const apply: Completion["apply"] = (view, completion, start, cursor) => {
        const end = Math.min(cursor + Math.max(to - context.pos, 0), view.state.doc.length);
        if (insertTextFormat === SNIPPET_FORMAT) return snippet(insert.replace("$0", "${}"))(view, completion, start, end);
        view.dispatch({ changes: { from: start, to: end, insert }, selection: { anchor: start + insert.length }, userEvent: "input.complete" });
      };
      return { label: filterText ?? label, displayLabel: filterText && label, detail, apply, boost: -Math.min(rank, 99) };
    });
    return { from, options };
  }

  const hover = hoverTooltip(async ({ state }, offset) => {
    const found = await askAt<{ contents: { value: string } }>("textDocument/hover", state.doc, offset);
    return found && { pos: offset, above: true, create: () => ({ dom: element("div", "meaning", found.contents.value) }) };
  });
  // Nothing is selected at first, so that Enter after `@Sales` starts a line and does not write `@Sales_EU`.
  return [autocompletion({ override: [complete], icons: false, selectOnOpen: false }), keymap.of([{ key: "Tab", run: acceptFirst }]), hover];
}

/** Only white space changes, so the cursor stays with its word. */
export async function format(view: EditorView, compiler: Compiler): Promise<void> {
  const { doc } = view.state;
  const edits = await compiler.ask<TextEdit[] | null>("textDocument/formatting", doc.toString());
  if (!edits) throw new Error("The text cannot be formatted until its syntax errors are mended.");
  if (view.state.doc === doc) view.dispatch({ changes: edits.map((edit) => changeOf(doc, edit)), userEvent: "format" });
}
