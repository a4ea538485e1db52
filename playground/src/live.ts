// Keeps the marks, the problems and the picture up with the text.

import type { EditorView } from "@codemirror/view";
import { type Compiler, Stopped } from "./compiler.js";
import { byId, counted, messageOf } from "./dom.js";
import { setMarks } from "./marks.js";
import type { Picture } from "./picture.js";
import type { Problems } from "./problems.js";
import type { Analysis, Framing, Preview } from "./protocol.js";

/** Errors wait for a pause in typing, since a half-typed line always has some. */
const ERROR_PAUSE_MS = 450;
/** After this long, the page says that the compiler is busy, and an edit stops it. */
const PATIENCE_MS = 600;

function setStatus(text: string, className = ""): void {
  Object.assign(byId("status"), { textContent: text, className });
}

export class Live {
  framing: Framing = {};
  #isRunning = false;
  #isStale = false;
  #isSlow = false;
  #pause?: ReturnType<typeof setTimeout>;

  constructor(
    private readonly view: EditorView,
    private readonly compiler: Compiler,
    private readonly problems: Problems,
    private readonly picture: Picture,
  ) {}

  /** One run at a time, so that a burst of edits is compiled twice and not once for each. */
  async refresh(): Promise<void> {
    clearTimeout(this.#pause);
    this.#isStale = true;
    if (this.#isSlow) this.compiler.stop();
    if (this.#isRunning) return;
    this.#isRunning = true;
    while (this.#isStale) {
      this.#isStale = false;
      const timer = setTimeout(() => this.#onSlow(), PATIENCE_MS);
      await this.#run().catch((error) => this.#isStale || this.#fail(error));
      clearTimeout(timer);
      [this.#isSlow, byId("stop").hidden] = [false, true];
    }
    this.#isRunning = false;
  }

  #onSlow(): void {
    if (this.#isStale) return this.compiler.stop();
    [this.#isSlow, byId("stop").hidden] = [true, false];
    setStatus("Working…");
  }

  #fail(error: unknown): void {
    const message = error instanceof Stopped ? "Stopped. The next edit starts the compiler again." : messageOf(error);
    setStatus(message, "wrong");
    this.problems.show([]);
    this.picture.excuse("The text was not compiled.");
  }

  async #run(): Promise<void> {
    const text = this.view.state.doc.toString();
    const analysis = await this.compiler.ask<Analysis>("analyse", text);
    if (this.#isStale) return;
    this.view.dispatch({ effects: setMarks.of(analysis) });
    if (analysis.errors > 0) {
      this.#pause = setTimeout(() => this.#showErrors(analysis), this.picture.isDrawn ? ERROR_PAUSE_MS : 0);
      return;
    }
    this.problems.show(analysis.diagnostics);
    let preview = await this.compiler.ask<Preview>("andor/preview", text, this.framing);
    if (this.framing.net !== undefined && !preview.nets.includes(this.framing.net)) {
      // The net that was picked has been renamed or removed.
      this.framing.net = undefined;
      preview = await this.compiler.ask<Preview>("andor/preview", text, this.framing);
    }
    if (this.#isStale) return;
    this.picture.show({ ...preview, errors: preview.errors.map(({ message, help }) => ({ message, help })) });
    const warnings = analysis.warnings > 0 ? ` ${counted(analysis.warnings, "warning")}.` : "";
    if (preview.nets.length === 0) setStatus("There is no workflow yet.");
    else setStatus(`✓ Every case can finish cleanly.${warnings}`, "sound");
  }

  #showErrors({ diagnostics, errors }: Analysis): void {
    this.problems.show(diagnostics);
    setStatus(counted(errors, "error"), "wrong");
    this.picture.excuse(`The text has ${counted(errors, "error")}.`);
  }
}
