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
  closeBrackets: { brackets: ["(", "[", "{", '"'] },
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
      [bracketMatching(), closeBrackets(), indentOnInput(), indentUnit.of("    "), indentation],
      EditorState.languageData.of(() => [LANGUAGE]),
      EditorView.contentAttributes.of({ "aria-label": "The workflow's text" }),
      keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap, ...searchKeymap, ...lintKeymap]),
    ],
  });
}
