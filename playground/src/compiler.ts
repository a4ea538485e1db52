// The page's end of a worker, which can be stopped at any time.

import type { ModuleName } from "../../npm/dist/host.js";
import type { Content } from "../../npm/dist/types.js";
import type { Reply, Request } from "./protocol.js";

/** What a request rejects with when the worker is stopped under it. */
export class Stopped extends Error {}

async function compile(name: ModuleName): Promise<WebAssembly.Module> {
  const response = await fetch(`${name}.wasm`).catch(() => undefined);
  if (!response?.ok) throw new Error(`The compiler could not be loaded from ${name}.wasm.`);
  // Not every server knows the type, without which a browser will not compile as it downloads.
  const isTyped = response.headers.get("Content-Type") === "application/wasm";
  return isTyped ? WebAssembly.compileStreaming(response) : WebAssembly.compile(await response.arrayBuffer());
}

export class Compiler {
  /** It outlives the workers, so a new one starts at once. */
  #compiled?: Promise<WebAssembly.Module>;
  #worker?: Worker;
  /** In the order of their requests. */
  #waiting: { resolve(value: never): void; reject(error: Error): void }[] = [];

  constructor(private readonly module: ModuleName) {}

  async ask<Value>(operation: string, input: Content, options: object = {}): Promise<Value> {
    const worker = (this.#worker ??= this.#start());
    this.#compiled ??= compile(this.module);
    const compiled = await this.#compiled.catch((error) => {
      this.#compiled = undefined;
      throw error;
    });
    if (worker !== this.#worker) throw new Stopped();
    return new Promise((resolve, reject) => {
      this.#waiting.push({ resolve, reject });
      worker.postMessage({ module: this.module, compiled, operation, input, options } satisfies Request);
    });
  }

  stop(reason: Error = new Stopped()): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    for (const { reject } of this.#waiting.splice(0)) reject(reason);
  }

  #start(): Worker {
    const worker = new Worker("worker.js", { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      const request = worker === this.#worker ? this.#waiting.shift() : undefined;
      if ("value" in data) request?.resolve(data.value as never);
      else request?.reject(new Error(data.error));
    };
    worker.onerror = () => this.stop(new Error("The compiler could not be loaded from worker.js."));
    return worker;
  }
}
