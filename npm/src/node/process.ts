// This process, for the command line.

import { readdirSync, statSync } from "node:fs";
import { isatty } from "node:tty";
import { failingAsText, type HostProcess } from "../host.js";
import { attempt, disk, isLink, readCapped, withFile } from "./disk.js";
import { replace, writeAll } from "./replace.js";

const STANDARD_INPUT = 0;

function kindOf(path: string): ReturnType<HostProcess["kindOf"]> {
  const found = attempt(() => statSync(path));
  return found && (found.isFile() ? "file" : found.isDirectory() ? "folder" : "other");
}

export const thisProcess: HostProcess = {
  files: disk,
  variable: (name) => process.env[name],
  isTerminal: isatty,
  readInput: (path, limit) =>
    failingAsText(() => {
      const read = (descriptor: number) => readCapped(descriptor, limit);
      return path === undefined ? read(STANDARD_INPUT) : withFile(path, "r", read);
    }),
  write: (descriptor, bytes) => failingAsText(() => writeAll(descriptor, bytes)),
  kindOf,
  namesIn: (folder) => failingAsText(() => readdirSync(folder)),
  isLink,
  isSameFile(first, second) {
    const [one, other] = [first, second].map((path) => attempt(() => statSync(path, { bigint: true })));
    return Boolean(one?.isFile() && one.dev === other?.dev && one.ino === other.ino);
  },
  replace: (path, bytes) => failingAsText(() => replace(path, bytes)),
};
