// Finds the `andor` program. A workspace that is not trusted has no say in which one runs.

import { execFile } from "node:child_process";
import { realpath } from "node:fs/promises";
import { homedir } from "node:os";
import { basename, delimiter, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";

const TIMEOUT_MS = 10_000;

export interface Program {
  /** Absolute, because the system would look for a bare name in the working folder too. */
  path: string;
  /** The folder to run it in, if not the usual one. */
  cwd?: string;
}

/** The program to run, or nothing after telling the user how to get it. Without a setting, `bundled` comes first. */
export async function findProgram(bundled: string): Promise<Program | undefined> {
  const setting = unquoted(vscode.workspace.getConfiguration("andor").get("path", "").trim());
  const { isTrusted } = vscode.workspace;
  const wanted = setting.replace(/^~(?=[\\/])/, () => homedir());
  if (!isTrusted && dependsOnWorkspace(wanted)) return explain(needsTrust(setting));

  // It is a part of the extension, so it is trusted even in a workspace that holds it, such as the home folder.
  const own = { path: withExtension(bundled), cwd: dirname(bundled) };
  if (!setting && (await isAndor(own))) return own;

  let withheld: string | undefined;
  for (const path of candidates(wanted).map(withExtension)) {
    if (!isTrusted && (await existsInWorkspace(path))) {
      withheld ??= path;
      continue;
    }
    // A wrapper script or a version manager's shim may run what it finds in its working folder.
    const program = { path, cwd: isTrusted ? undefined : dirname(path) };
    if (await isAndor(program)) return program;
  }
  if (withheld) return explain(needsTrust(withheld));
  return explain(
    setting
      ? `The setting andor.path is "${setting}", which does not run as the andor program.`
      : 'The andor program in this extension does not run here, and no other was found. Install it with "cargo install --locked --path ." in its source folder, ' +
          "or set andor.path to where it is.",
  );
}

/** Windows puts quotes around a path that is copied, and allows them in PATH. */
function unquoted(path: string): string {
  return path.replace(/^"(.*)"$/, "$1");
}

function dependsOnWorkspace(wanted: string): boolean {
  return wanted.includes("${workspaceFolder}") || !(isAbsolute(wanted) || basename(wanted) === wanted);
}

/** The absolute paths to try, in order. */
function candidates(wanted: string): string[] {
  if (dependsOnWorkspace(wanted)) {
    const [folder] = workspaceFolders();
    return folder ? [resolve(folder, wanted.replace("${workspaceFolder}", () => folder))] : [];
  }
  if (isAbsolute(wanted)) return [wanted];
  const folders = (process.env.PATH ?? "").split(delimiter).map(unquoted);
  // An editor that was started from the desktop often lacks Cargo's folder on its PATH.
  folders.push(join(process.env.CARGO_HOME ?? join(homedir(), ".cargo"), "bin"));
  // Empty and relative entries start from the working folder.
  return folders.filter(isAbsolute).map((folder) => join(folder, wanted || "andor"));
}

/** Names the very file that will run. The other extensions of PATHEXT need a shell, so they are not tried. */
function withExtension(path: string): string {
  return process.platform === "win32" && !/\.(exe|com)$/i.test(path) ? `${path}.exe` : path;
}

function workspaceFolders(): string[] {
  return (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath);
}

/** Whether the file is in the workspace, or is reached through a folder there. Links are followed. */
async function existsInWorkspace(file: string): Promise<boolean> {
  const real = (path: string) => realpath(path).catch(() => undefined);
  if (!(await real(file))) return false;
  const roots = await Promise.all(workspaceFolders().map(real));
  for (let path = file; path !== dirname(path); path = dirname(path)) {
    const target = await real(path);
    if (roots.some((root) => root && target && contains(root, target))) return true;
  }
  return false;
}

function contains(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return !isAbsolute(way) && way.split(sep)[0] !== "..";
}

async function isAndor({ path, cwd }: Program): Promise<boolean> {
  try {
    const { stdout } = await promisify(execFile)(path, ["--version"], { cwd, timeout: TIMEOUT_MS });
    return stdout.startsWith("andor ");
  } catch {
    return false;
  }
}

function needsTrust(path: string): string {
  return `"${path}" is not run in Restricted Mode. Trust this workspace, or set andor.path to a full path outside it.`;
}

/** Does not wait for the answer, since a restart would queue behind it. */
function explain(problem: string): undefined {
  const [open, retry] = ["Open Setting", "Try Again"];
  void vscode.window.showErrorMessage(problem, open, retry).then(async (answer) => {
    if (answer === open) await vscode.commands.executeCommand("workbench.action.openSettings", "andor.path");
    if (answer === retry) await vscode.commands.executeCommand("andor.restart");
  });
}
