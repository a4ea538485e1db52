// Replaces a file whole or not at all.

import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { dirname, isAbsolute } from "node:path";
import { attempt, isLink, whenReady, withFile } from "./disk.js";

/** As many symbolic links as Linux follows. */
const MOST_LINKS = 40;

export function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length; ) done += whenReady(() => fs.writeSync(descriptor, bytes, done));
}

/** The file that `path` names, whether or not it exists yet. `undefined` for a name such as `/dev/stdout`. */
function linkTarget(path: string): string | undefined {
  for (let followed = 0; followed < MOST_LINKS; followed++) {
    if (/^\/(dev|proc\/self)\/fd\//.test(path)) return undefined;
    if (!isLink(path)) return path;
    const target = fs.readlinkSync(path);
    path = isAbsolute(target) ? target : `${dirname(path)}/${target}`;
  }
  throw "its symbolic links go round in a circle";
}

export function replace(path: string, bytes: Uint8Array): void {
  const [old, target] = [attempt(() => fs.statSync(path)), linkTarget(path)];
  // A device, a pipe or an open descriptor cannot be replaced, only written to.
  if (!target || (old && !old.isFile())) return withFile(path, "a", (descriptor) => writeAll(descriptor, bytes));
  if (old && (old.mode & 0o222) === 0) throw "it is read-only";

  const draft = `${dirname(target)}/.andor-${randomUUID()}`;
  try {
    // The old file may be private.
    withFile(draft, "wx", (descriptor) => writeAll(descriptor, bytes), old && 0o600);
    if (!old || takesOver(draft, old)) return fs.renameSync(draft, target);
  } catch (error) {
    // The target is a mount point, as a single file in a container often is.
    if ((error as NodeJS.ErrnoException).code !== "EBUSY") {
      fs.rmSync(draft, { force: true });
      throw error;
    }
  }
  try {
    fs.writeFileSync(target, bytes);
  } catch (error) {
    throw `${(error as Error).message.split(/: |, /)[1]}; the new content is in \`${draft}\``;
  }
  fs.rmSync(draft);
}

/** Gives `draft` the old file's owner and mode. False if a rename would still lose something. */
function takesOver(draft: string, old: fs.Stats): boolean {
  attempt(() => fs.chownSync(draft, old.uid, old.gid));
  attempt(() => fs.chmodSync(draft, old.mode));
  const { uid, gid, mode } = fs.statSync(draft);
  return old.nlink === 1 && uid === old.uid && gid === old.gid && mode === old.mode;
}
