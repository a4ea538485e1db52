// Finds the `andor` program.

import { execFile } from "node:child_process";
import { homedir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";

const PATIENCE_MS = 10_000;

/** The program to run, or nothing after telling the user how to get it. */
export async function findBinary(): Promise<string | undefined> {
  const configured = expand(vscode.workspace.getConfiguration("andor").get("path", "").trim());
  // An editor that was started from the desktop often lacks Cargo's folder on its PATH.
  const installed = join(process.env.CARGO_HOME ?? join(homedir(), ".cargo"), "bin", "andor");
  for (const candidate of configured ? [configured] : ["andor", installed]) {
    if (await isAndor(candidate)) return candidate;
  }
  void offerSetting(
    configured
      ? `The setting andor.path is "${configured}", which does not run as the andor program.`
      : 'The andor program was not found. Install it with "cargo install --locked --path ." in its source folder, ' +
          "or set andor.path to where it is.",
  );
  return undefined;
}

function expand(path: string): string {
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;
  return path
    .replace(/^"(.*)"$/, "$1") // Windows copies a path with quotes.
    .replace(/^~(?=[\\/])/, () => homedir())
    .replace("${workspaceFolder}", (variable) => folder ?? variable);
}

async function isAndor(program: string): Promise<boolean> {
  try {
    const { stdout } = await promisify(execFile)(program, ["--version"], { timeout: PATIENCE_MS });
    return stdout.startsWith("andor ");
  } catch {
    return false;
  }
}

async function offerSetting(problem: string): Promise<void> {
  const [open, retry] = ["Open Setting", "Try Again"];
  const answer = await vscode.window.showErrorMessage(problem, open, retry);
  if (answer === open) await vscode.commands.executeCommand("workbench.action.openSettings", "andor.path");
  if (answer === retry) await vscode.commands.executeCommand("andor.restart");
}
