// What the page and its worker say to each other. Positions are those of the language server: UTF-16, from 0.

import type { ModuleName } from "../../npm/dist/host.js";
import type { Content, Diagnostic, Imported } from "../../npm/dist/types.js";

export interface Request {
  module: ModuleName;
  compiled: WebAssembly.Module;
  /** One of those in `src/wasm`, or `analyse`. */
  operation: string;
  input: Content;
  options: object;
}

export type Reply = { value: unknown } | { error: string };

export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

/** All that is shown about a text as it is typed. */
export interface Analysis {
  /** The first few, errors before warnings. */
  diagnostics: Diagnostic[];
  errors: number;
  warnings: number;
  /** Semantic tokens, five numbers each. */
  tokens: number[];
  hints: { position: Position; label: string }[];
}

/** What to draw of a text, and how. */
export interface Framing {
  net?: string;
  direction?: "right";
}

export interface Preview {
  /** Only the viewer reads it. */
  model: unknown;
  nets: string[];
  errors: { message: string; help?: string }[];
}

export interface Recovered extends Imported {
  /** A net that is not proved sub-sound has source all the same. */
  compiles: boolean;
}
