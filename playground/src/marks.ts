// Colours and hints in the text. They come from the compiler, and move with edits until it has new ones.

import { type Range, StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import { element } from "./dom.js";
import { offsetAt } from "./positions.js";
import type { Analysis } from "./protocol.js";

/** The language server's legend. */
const TOKEN_TYPES = ["keyword", "comment", "string", "namespace", "type", "variable", "function", "decorator", "enumMember"];
const TOKEN_MARKS = TOKEN_TYPES.map((type) => Decoration.mark({ class: `token-${type}` }));

class Hint extends WidgetType {
  constructor(private readonly label: string) {
    super();
  }

  override eq(other: Hint): boolean {
    return other.label === this.label;
  }

  toDOM(): HTMLElement {
    return Object.assign(element("span", "hint", this.label), { title: this.label });
  }
}

function decorations(text: Text, { tokens, hints }: Analysis): DecorationSet {
  const all: Range<Decoration>[] = [];
  for (let at = 0, line = 0, character = 0; at < tokens.length; at += 5) {
    const [down = 0, along = 0, length = 0, type = 0] = tokens.slice(at, at + 4);
    [line, character] = [line + down, down ? along : character + along];
    const [from, mark] = [offsetAt(text, { line, character }), TOKEN_MARKS[type]];
    if (mark) all.push(mark.range(from, from + length));
  }
  for (const { position, label } of hints) all.push(Decoration.widget({ widget: new Hint(label), side: 1 }).range(offsetAt(text, position)));
  return Decoration.set(all, true);
}

export const setMarks = StateEffect.define<Analysis>();

export const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(old, { effects, changes, newDoc }) {
    const fresh = effects.find((effect) => effect.is(setMarks));
    return fresh ? decorations(newDoc, fresh.value) : old.map(changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});
