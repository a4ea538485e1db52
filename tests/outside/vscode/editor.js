// A real VS Code with the packaged extension, in a folder of its own.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { launch } from "../browser.js";

const PATIENCE_MS = 90_000;

/** VS Code asks for this closed part of itself, and does without. */
const EXPECTED_COMPLAINT = /^File not found: .*vsda/;

const SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Light Modern",
  "workbench.tips.enabled": false,
  "breadcrumbs.enabled": false,
  "editor.minimap.enabled": false,
  "editor.autoClosingBrackets": "never",
  "editor.quickSuggestions": { other: false },
  "editor.suggestOnTriggerCharacters": false,
  "files.autoSave": "off",
  "git.enabled": false,
  "chat.commandCenter.enabled": false,
  "extensions.autoCheckUpdates": false,
  "telemetry.telemetryLevel": "off",
};

async function addressOf(server) {
  for await (const line of createInterface({ input: server.stdout })) {
    const address = /listening on (http:\/\/127\.0\.0\.1:\d+\/)/.exec(line)?.[1];
    if (address) return address;
  }
  throw new Error("code-server ended before it listened");
}

/** Opens a folder that holds `files`, which maps names to texts. */
export async function openEditor(files, settings) {
  const home = mkdtempSync(join(tmpdir(), "andor-vscode-"));
  const folder = join(home, "workflows");
  // To VS Code this is a remote machine, and a program's path counts only in that machine's settings.
  const scopes = ["User", "Machine"].map((scope) => join(home, "data", scope));
  for (const needed of [folder, ...scopes]) mkdirSync(needed, { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const configure = (own) => scopes.forEach((scope) => writeFileSync(join(scope, "settings.json"), JSON.stringify({ ...SETTINGS, ...own })));
  configure(settings);

  const command = [join(process.env.CODE_SERVER, "out", "node", "entry.js")];
  command.push("--config", join(home, "config.yaml"), "--user-data-dir", join(home, "data"));
  command.push("--extensions-dir", join(home, "extensions"));
  const env = { ...process.env, EXTENSIONS_GALLERY: "{}", XDG_DATA_HOME: home, XDG_CONFIG_HOME: home };
  execFileSync(process.execPath, [...command, "--install-extension", resolve("editors/vscode/andor.vsix")], { env });

  command.push("--bind-addr", "127.0.0.1:0", "--auth", "none", "--disable-workspace-trust");
  command.push("--disable-telemetry", "--disable-update-check", "--disable-proxy");
  const browser = await launch({ viewport: { width: 1400, height: 500 }, deviceScaleFactor: 1.5, reducedMotion: "reduce" });
  // In a group of its own, so that its extension host and the language server end with it.
  const server = spawn(process.execPath, command, { env, detached: true, stdio: ["ignore", "pipe", "pipe"] });
  createInterface({ input: server.stderr }).on("line", (line) => EXPECTED_COMPLAINT.test(line) || console.error(line));
  const ended = once(server, "exit");

  async function close() {
    await browser.close();
    if (server.exitCode === null) process.kill(-server.pid, "SIGKILL");
    await ended;
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  }

  const page = await browser.context.newPage();
  page.setDefaultTimeout(PATIENCE_MS);
  try {
    const address = await addressOf(server);
    server.stdout.resume();
    await page.goto(`${address}?${new URLSearchParams({ folder })}`);
    await page.locator(".explorer-item").first().waitFor();
  } catch (error) {
    await close();
    throw error;
  }

  /** Types into the quick input that is open, and takes the entry that shows `entry`. */
  async function choose(typed, entry = typed) {
    await page.locator(".quick-input-box input").fill(typed);
    await page.locator(".quick-input-list .monaco-list-row", { hasText: entry }).first().click();
  }

  async function run(title) {
    await page.locator(".command-center-center").click();
    await choose(`>${title}`, title);
  }

  /** From the explorer, since Go to File needs a program that is not installed. */
  async function open(name) {
    await page.locator(".explorer-item", { hasText: name }).dblclick();
    await page.locator(`.monaco-editor.focused[data-uri$="/${name}"]`).waitFor();
  }

  return { page, folder, configure, choose, run, open, close };
}
