// The one instance of each WebAssembly module.

import { platform } from "#platform";
import * as sourceBindings from "../generated/source.js";
import * as toolsBindings from "../generated/tools.js";
import { AndorError } from "./error.js";
import { bytesOf, noFiles } from "./files.js";
import type { HostFiles, HostProcess, ModuleName } from "./host.js";
import type { Content, Diagnostic, LoadOptions } from "./types.js";

/** Memory never shrinks, so an instance that has grown past this is replaced. */
const MOST_KEPT_BYTES = 256 << 20;
const NO_FILES = noFiles("the option `files` says where imports come from, and it is missing");

type Answer<Value> = { value: Value } | { failure: { message: string; help: string | null; diagnostics: Diagnostic[] } };

interface Bindings {
  default(input: { module_or_path: Response | BufferSource | WebAssembly.Module }): Promise<unknown>;
  /** Once there is an instance, this only hands it over. */
  initSync(input: { module: BufferSource }): { memory: WebAssembly.Memory };
  __wbg_reset_state(): void;
  /** Loaders such as jiti merge the exports into a function, so none may be named `call` or `apply`. */
  perform(operation: string, input: Uint8Array, options: string, files: HostFiles): string;
}

class Instance {
  #starting?: Promise<void>;
  #isStarted = false;
  /** More than one while a callback for imports calls the compiler itself. */
  #running = 0;

  constructor(
    private readonly name: ModuleName,
    private readonly bindings: Bindings,
  ) {}

  /** After a failure, as when the network is down, it may be called again. */
  async start({ locate }: LoadOptions = {}): Promise<void> {
    const instantiate = async () => {
      const wasm = (await locate?.(`${this.name}.wasm`)) ?? platform.addressOf(this.name);
      const isAddress = typeof wasm === "string" || wasm instanceof URL;
      try {
        await this.bindings.default({ module_or_path: isAddress ? await platform.fetch(wasm) : wasm });
      } catch (cause) {
        const help = 'the option `locate` says where it is. The dev server of Vite 7 or older needs `optimizeDeps: { exclude: ["andor"] }`';
        throw new AndorError(`cannot load ${isAddress ? wasm : `${this.name}.wasm`}: ${cause}\nhelp: ${help}`, [], { cause });
      }
      this.#isStarted = true;
    };
    if (!this.#isStarted) await (this.#starting ??= instantiate().finally(() => (this.#starting = undefined)));
  }

  startAtOnce(): void {
    if (this.#isStarted) return;
    if (!platform.readAtOnce) throw new AndorError("in a browser, `await load()` must come before the first page is rendered");
    this.bindings.initSync({ module: platform.readAtOnce(platform.addressOf(this.name)) });
    this.#isStarted = true;
  }

  /** Runs one of the operations in `src/wasm`. */
  call<Value>(operation: string, input: Content, options: object, files: HostFiles = NO_FILES): Value {
    const [bytes, json] = [bytesOf(input), JSON.stringify(options)];
    const answer: Answer<Value> = JSON.parse(this.guarded(() => this.bindings.perform(operation, bytes, json, files)));
    if ("value" in answer) return answer.value;
    const { message, help, diagnostics } = answer.failure;
    throw new AndorError(help ? `${message}\nhelp: ${help}` : message, diagnostics);
  }

  /** A call that is cut short leaves the instance in no known state, so the next call gets another. */
  guarded<Result>(action: () => Result): Result {
    let isSpent = true;
    this.#running += 1;
    try {
      const result = action();
      isSpent = this.bindings.initSync({ module: new Uint8Array() }).memory.buffer.byteLength > MOST_KEPT_BYTES;
      return result;
    } catch (cause) {
      const isOverflow = /call stack|recursion/i.test(String(cause));
      if (!isOverflow && cause instanceof TypeError) throw cause;
      const reason = isOverflow ? "ran out of stack" : "ran out of memory, or has a bug";
      throw new AndorError(`andor ${reason}. The native program has more room than WebAssembly`, [], { cause });
    } finally {
      this.#running -= 1;
      if (isSpent && this.#running === 0) this.bindings.__wbg_reset_state();
    }
  }
}

export const sourceModule = new Instance("source", sourceBindings);
export const toolsModule = new Instance("tools", toolsBindings);

/** Runs the command line, and returns its exit code. */
export async function command(words: string[], process: HostProcess): Promise<number> {
  await toolsModule.start();
  return toolsModule.guarded(() => toolsBindings.command(words, process));
}
