// Between the editor's offsets and the compiler's two kinds of position.

import type { Text } from "@codemirror/state";
import type { Range } from "../../npm/dist/types.js";
import type { Position } from "./protocol.js";

export function positionAt(text: Text, offset: number): Position {
  const line = text.lineAt(offset);
  return { line: line.number - 1, character: offset - line.from };
}

export function offsetAt(text: Text, { line, character }: Position): number {
  if (line >= text.lines) return text.length;
  const { from, to } = text.line(line + 1);
  return Math.min(from + character, to);
}

/** A diagnostic counts code points, from 1. */
export function spanOf(text: Text, range: Range): { from: number; to: number } {
  const offset = (number: number, column: number) => {
    const line = text.line(Math.min(number, text.lines));
    if (!/[\ud800-\udbff]/.test(line.text)) return Math.min(line.from + column - 1, line.to);
    let units = 0;
    for (let count = 1; count < column; count++) units += (line.text.codePointAt(units) ?? 0) > 0xffff ? 2 : 1;
    return Math.min(line.from + units, line.to);
  };
  return { from: offset(range.line, range.column), to: offset(range.end_line, range.end_column) };
}
