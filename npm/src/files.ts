// Imports from a map or a callback.

import { failingAsText, type HostFiles, NOT_FOUND } from "./host.js";
import type { Content, Files } from "./types.js";

export function bytesOf(content: Content): Uint8Array {
  if (typeof content === "string") return new TextEncoder().encode(content);
  if (ArrayBuffer.isView(content)) return new Uint8Array(content.buffer, content.byteOffset, content.byteLength);
  const given: unknown = content;
  throw new TypeError(`expected a string or a Uint8Array, and got ${Object.prototype.toString.call(given).slice(8, -1)}`);
}

/** Without `.` and empty parts, and with `..` only at the start. */
function normalised(path: string): string {
  const parts: string[] = [];
  for (const part of path.split("/")) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "." && part !== "") parts.push(part);
  }
  return (path.startsWith("/") ? "/" : "") + parts.join("/");
}

function lookupIn(files: Files): (path: string) => Content | null | undefined {
  if (typeof files === "function") return files;
  let byPath: Map<string, Content> | undefined;
  return (path) => {
    const entries = (): [string, Content][] => (files instanceof Map ? [...files] : Object.entries(files));
    byPath ??= new Map(entries().map(([name, content]) => [normalised(name), content]));
    return byPath.get(path);
  };
}

/** Every import fails, for this reason. */
export function noFiles(reason: string): HostFiles {
  return hostFiles(() => {
    throw reason;
  });
}

export function hostFiles(files: Files): HostFiles {
  const lookup = lookupIn(files);
  return {
    identify: normalised,
    linkFolder: () => undefined,
    read: (path, limit) => failingAsText(() => bytesOf(lookup(normalised(path)) ?? missing()).subarray(0, limit + 1)),
  };
}

function missing(): never {
  throw NOT_FOUND;
}
