// Errors and warnings: underlined in the text, and listed below it with their fixes.

import { setDiagnostics } from "@codemirror/lint";
import type { Text } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import type { Diagnostic } from "../../npm/dist/types.js";
import { button, byId, element, withCode } from "./dom.js";
import { spanOf } from "./positions.js";

type Fix = Diagnostic["fixes"][number];

export class Problems {
  #diagnostics: Diagnostic[] = [];
  /** What they are about. A fix must not be applied to any other text. */
  #text?: Text;

  constructor(private readonly view: EditorView) {}

  show(diagnostics: Diagnostic[]): void {
    const text = this.view.state.doc;
    [this.#diagnostics, this.#text] = [diagnostics, text];
    const marked = diagnostics.flatMap((found) => [
      {
        ...spanOf(text, found),
        severity: found.severity,
        message: found.message,
        renderMessage: () => element("span", "", ...withCode(found.message)),
        actions: found.fixes.map((fix) => ({ name: fix.title.replaceAll("`", ""), apply: () => this.#apply(fix, text) })),
      },
      ...found.related.map((other) => ({ ...spanOf(text, other), severity: "hint" as const, message: other.message })),
    ]);
    this.view.dispatch(setDiagnostics(this.view.state, marked));
    byId("problems").replaceChildren(...diagnostics.map((found) => this.#entry(found, text)));
  }

  /** The likeliest fix of the diagnostic that is nearest to the cursor. */
  fixNearest(): void {
    const text = this.view.state.doc;
    if (text !== this.#text) return;
    const distance = (found: Diagnostic) => {
      const [{ from, to }, { head }] = [spanOf(text, found), this.view.state.selection.main];
      return Math.max(from - head, head - to, 0);
    };
    const [nearest] = this.#diagnostics.filter(({ fixes }) => fixes.length > 0).sort((a, b) => distance(a) - distance(b));
    if (nearest?.fixes[0]) this.#apply(nearest.fixes[0], text);
  }

  #apply({ edits }: Fix, text: Text): void {
    if (this.view.state.doc !== text) return;
    this.view.dispatch({ changes: edits.map((edit) => ({ ...spanOf(text, edit), insert: edit.text })), userEvent: "fix" });
    this.view.focus();
  }

  #entry(found: Diagnostic, text: Text): HTMLElement {
    const select = () => {
      const { from, to } = spanOf(this.view.state.doc, found);
      this.view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
      this.view.focus();
    };
    const where = button("where", select, `${found.severity === "error" ? "Error" : "Warning"}, line ${found.line}`);
    const entry = element("li", found.severity, element("p", "", where, ...withCode(found.message)));
    if (found.help) entry.append(element("p", "quiet", ...withCode(found.help)));
    entry.append(...found.fixes.map((fix) => button("fix", () => this.#apply(fix, text), ...withCode(fix.title))));
    return entry;
  }
}
