// What the modules ask of JavaScript. `src/host.rs` is the other side.
//
// A method that can fail throws text such as `ENOENT: no such file or directory`.

export interface HostFiles {
  /** The same text for every path that names the same file. */
  identify(path: string): string;
  /** One byte past `limit` is enough. */
  read(path: string, limit: number): Uint8Array;
  /** If `path` is a symbolic link to a file in another folder: the folder of the link. */
  linkFolder(path: string): string | undefined;
}

export interface HostProcess {
  files: HostFiles;
  variable(name: string): string | undefined;
  isTerminal(descriptor: number): boolean;
  /** Standard input, if there is no `path`. */
  readInput(path: string | undefined, limit: number): Uint8Array;
  write(descriptor: number, bytes: Uint8Array): void;
  kindOf(path: string): "file" | "folder" | "other" | undefined;
  namesIn(folder: string): string[];
  isLink(path: string): boolean;
  isSameFile(first: string, second: string): boolean;
  replace(path: string, bytes: Uint8Array): void;
}

export type ModuleName = "source" | "tools";

/** What differs between Node.js and a browser. */
export interface Platform {
  /** Where the package keeps a module. */
  addressOf(name: ModuleName): URL;
  fetch(address: URL | string): Promise<Response | BufferSource>;
  readAtOnce?(address: URL): BufferSource;
  /** With `/` between its parts, as the modules need it. */
  portable(path: string): string;
  /** From the working folder if it lies under that, so that a built page does not tell where it was built. */
  shortened(path: string): string;
  disk?: HostFiles;
}

export const NOT_FOUND = "ENOENT: no such file or directory";

/** Runs `action`, and throws its error as text. Node's messages end in a system call and a path, which go. */
export function failingAsText<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    const text = error instanceof Error ? error.message : String(error);
    throw /^E[A-Z]+: /.test(text) ? text.split(", ")[0] : `: ${text}`;
  }
}
