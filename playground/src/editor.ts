// CodeMirror, set up for andor.

import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, indentOnInput, indentService, indentUnit } from "@codemirror/language";
import { lintKeymap } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import { drawSelection, EditorView, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { notify } from "./dom.js";
import { marks } from "./marks.js";

/** In UTF-16 units. Much more would hold up the page, and would not fit in a browser's storage. */
export const LONGEST_TEXT = 2_000_000;
export const TOO_LONG = `The playground takes at most ${LONGEST_TEXT.toLocaleString("en")} characters. The andor program takes far more.`;

const LANGUAGE = {
  commentTokens: { line: "//", block: { open: "/*", close: "*/" } },
  indentOnInput: /^\s*\}$/,
};

/** As the line before, but for braces. */
const indentation = indentService.of((context, offset) => {
  const { doc } = context.state;
  const line = doc.lineAt(offset);
  // While Enter is handled, the new line exists only in the context.
  const isBroken = context.simulatedBreak === offset;
  if (line.number === 1 && !isBroken) return 0;
  const before = isBroken ? doc.sliceString(line.from, offset) : doc.line(line.number - 1).text;
  const levels = Number(before.trimEnd().endsWith("{")) - Number(context.textAfterPos(offset).trimStart().startsWith("}"));
  return Math.max(context.countColumn(before, before.search(/\S|$/)) + levels * context.unit, 0);
});

/** In a comment, a bracket is only text. */
function bracketsAt({ doc }: EditorState, offset: number): string[] {
  return doc.sliceString(doc.lineAt(offset).from, offset).includes("//") ? [] : ["(", "[", "{", '"'];
}

const OPENERS: Record<string, string> = { "}": "{", "]": "[", ")": "(" };

/** Whoever types a block as it is printed types its closers too. CodeMirror forgets those that it added on an earlier line. */
const typeOverCloser = EditorView.inputHandler.of((view, from, to, typed) => {
  const [{ doc }, opener] = [view.state, OPENERS[typed]];
  if (from !== to || typed.length !== 1 || !opener) return false;
  const [line, text] = [doc.lineAt(from), doc.toString()];
  // From a blank line, the closer may stand on the next.
  const gap = line.text.trim() === "" ? text.slice(from).search(/\S/) : 0;
  if (text[from + gap] !== typed || text.split(opener).length > text.split(typed).length) return false;
  const blank = { from: line.from, to: doc.lineAt(from + gap).from };
  view.dispatch({ changes: blank, selection: { anchor: from + gap + 1 - (blank.to - blank.from) }, userEvent: "input.type" });
  return true;
});

const limit = EditorState.transactionFilter.of((transaction) => {
  if (transaction.newDoc.length <= LONGEST_TEXT) return transaction;
  notify(TOO_LONG);
  return [];
});

const theme = EditorView.theme({
  "&": { height: "100%", fontSize: "13px" },
  // A phone zooms in on a field with smaller text.
  "@media (pointer: coarse)": { "&": { fontSize: "16px" } },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--code)", lineHeight: "1.6" },
  // The rest of a long line hangs below its start.
  ".cm-line": { paddingLeft: "calc(6px + 6ch)", textIndent: "-6ch" },
  ".cm-content": { padding: "10px 0" },
  ".cm-gutters": { color: "var(--quiet)", background: "var(--page)", border: "none", paddingLeft: "4px" },
  ".cm-cursor": { borderLeftColor: "var(--text)" },
  ".cm-selectionBackground": { background: "var(--selected) !important" },
  ".cm-tooltip, .cm-panels": { color: "var(--text)", background: "var(--bar)", border: "1px solid var(--rule)" },
  ".cm-tooltip": { maxWidth: "min(40em, 95vw)", borderRadius: "6px" },
  ".cm-tooltip-autocomplete ul li[aria-selected]": { color: "var(--text)", background: "var(--selected)" },
  ".cm-completionDetail": { color: "var(--quiet)", fontFamily: "system-ui, sans-serif", fontStyle: "normal" },
  ".cm-button, .cm-textfield": { color: "inherit", background: "var(--page)" },
});

/** Each text gets a state of its own, so that undo never leads into another. */
export function stateOf(text: string, extensions: Extension): EditorState {
  return EditorState.create({
    doc: text,
    extensions: [
      extensions,
      [lineNumbers(), highlightSpecialChars(), drawSelection(), history(), EditorView.lineWrapping, marks, limit, theme],
      [bracketMatching(), typeOverCloser, closeBrackets(), indentOnInput(), indentUnit.of("    "), indentation],
      EditorState.languageData.of((state, offset) => [{ ...LANGUAGE, closeBrackets: { brackets: bracketsAt(state, offset) } }]),
      EditorView.contentAttributes.of({ "aria-label": "The workflow's text" }),
      keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap, ...searchKeymap, ...lintKeymap]),
    ],
  });
}
