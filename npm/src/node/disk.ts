// Files on disk, for imports.

import { closeSync, lstatSync, openSync, readSync, realpathSync, statSync } from "node:fs";
import { dirname, sep } from "node:path";
import { failingAsText, type HostFiles } from "../host.js";

const CHUNK_BYTES = 1 << 16;

export function portable(path: string): string {
  return path.replaceAll(sep, "/");
}

/** `undefined` if the system refuses, for whatever reason. */
export function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** A terminal or a pipe may have been left in the mode that never waits. */
export function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // Windows reports the end of a pipe as an error.
      if (code === "EOF") return 0;
      if (code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

/** At most one byte more than `limit`, so that endless input ends too. */
export function readCapped(descriptor: number, limit: number): Uint8Array {
  const [chunks, chunk] = [[] as Buffer[], Buffer.alloc(CHUNK_BYTES)];
  for (let left = limit + 1; left > 0; ) {
    const length = whenReady(() => readSync(descriptor, chunk, 0, Math.min(left, CHUNK_BYTES), null));
    if (length === 0) break;
    chunks.push(Buffer.from(chunk.subarray(0, length)));
    left -= length;
  }
  return Buffer.concat(chunks);
}

export function withFile<Result>(path: string, flags: string, use: (descriptor: number) => Result, mode?: number): Result {
  const descriptor = openSync(path, flags, mode);
  try {
    return use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

export function isLink(path: string): boolean {
  return attempt(() => lstatSync(path).isSymbolicLink()) ?? false;
}

/** The system's own function, because Node's takes `..` away before it follows links. */
export function realPath(path: string): string | undefined {
  return attempt(() => realpathSync.native(path));
}

export const disk: HostFiles = {
  identify: (path) => portable(realPath(path) ?? path),

  read: (path, limit) =>
    failingAsText(() => {
      // Opening a named pipe would wait for a writer.
      const found = statSync(path);
      if (!found.isFile()) throw found.isDirectory() ? "EISDIR: " : "it is not a regular file";
      return withFile(path, "r", (descriptor) => readCapped(descriptor, limit));
    }),

  linkFolder(path) {
    if (!isLink(path)) return undefined;
    const [target, folder] = [realPath(path), realPath(dirname(path))];
    return target && folder && dirname(target) !== folder ? portable(folder) : undefined;
  },
};
