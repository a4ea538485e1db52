import type { Diagnostic } from "./types.js";

/** Why a call has no result. For mistakes in source, the message is what the command line shows. */
export class AndorError extends Error {
  override name = "AndorError";
  /** Those of the source, with at least one error. Empty if the cause lies elsewhere. */
  readonly diagnostics: Diagnostic[];

  constructor(message: string, diagnostics: Diagnostic[] = [], options?: { cause?: unknown }) {
    super(message, options);
    this.diagnostics = diagnostics;
  }
}
