// A real VS Code with the packaged extension, in a folder of its own.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { after, test } from "node:test";
import { openWindow } from "./window.js";

export const ANDOR = resolve(process.env.ANDOR ?? assert.fail("ANDOR is not set"));
const CODE_SERVER = process.env.CODE_SERVER ?? assert.fail("CODE_SERVER is not set");

const { version } = JSON.parse(readFileSync("editors/vscode/package.json", "utf8"));
const VSIX = resolve(`target/dist/andor-${version}-${process.platform}-${process.arch}.vsix`);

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
  "security.workspace.trust.startupPrompt": "never",
  // The banner comes seconds late and moves every row, at times between the two halves of a double click.
  "security.workspace.trust.banner": "never",
  "telemetry.telemetryLevel": "off",
};

/**
 * A temporary folder that holds `files`, which maps paths to texts. A text that starts with `#!` is executable.
 * @param {Record<string, string>} files
 */
export function makeHome(files) {
  const home = mkdtempSync(join(tmpdir(), "andor-vscode-"));
  process.once("exit", () => rmSync(home, { recursive: true, force: true, maxRetries: 5 }));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(home, path)), { recursive: true });
    writeFileSync(join(home, path), text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
  }
  return home;
}

/**
 * Opens a folder or a `.code-workspace` file of `home`. After the tests, it closes the editor.
 * @param {string} home
 * @param {string} workspace
 * @param {{ settings?: object, restricted?: boolean, path?: string }} options
 */
export async function openEditor(home, workspace, { settings = {}, restricted = false, path = process.env.PATH }) {
  // To VS Code this is a remote machine, and a program's path counts only in that machine's settings.
  const scopes = ["User", "Machine"].map((scope) => join(home, "data", scope));
  /** @param {object} own */
  function configure(own) {
    for (const scope of scopes) {
      mkdirSync(scope, { recursive: true });
      writeFileSync(join(scope, "settings.json"), JSON.stringify({ ...SETTINGS, ...own }));
    }
  }
  configure(settings);

  const command = [join(CODE_SERVER, "out", "node", "entry.js")];
  command.push("--config", join(home, "config.yaml"), "--user-data-dir", join(home, "data"));
  command.push("--extensions-dir", join(home, "extensions"));
  const folders = { XDG_DATA_HOME: home, XDG_CONFIG_HOME: home, CARGO_HOME: home };
  // With VSCODE_CLI, it keeps this PATH and does not ask a login shell for one.
  const env = { ...process.env, ...folders, PATH: path, VSCODE_CLI: "1", EXTENSIONS_GALLERY: "{}" };
  execFileSync(process.execPath, [...command, "--install-extension", VSIX], { env });

  command.push("--bind-addr", "127.0.0.1:0", "--auth", "none");
  if (!restricted) command.push("--disable-workspace-trust");
  command.push("--disable-telemetry", "--disable-update-check", "--disable-proxy");
  const kind = workspace.endsWith(".code-workspace") ? "workspace" : "folder";
  const { page, log, close } = await openWindow(command, env, { [kind]: join(home, workspace) });
  after(close);

  /**
   * Types into the quick input that is open, and takes the entry that shows `entry`.
   * @param {string} typed
   */
  async function choose(typed, entry = typed) {
    await page.locator(".quick-input-box input").fill(typed);
    await page.locator(".quick-input-list .monaco-list-row", { hasText: entry }).first().click();
  }

  /** @param {string} title */
  async function run(title) {
    await page.locator(".command-center-center").click();
    await choose(`>${title}`, title);
  }

  /**
   * From the explorer, since Go to File needs a program that is not installed.
   * @param {string} name
   */
  async function open(name) {
    await page.locator(".explorer-item", { hasText: name }).dblclick();
    await page.locator(`.monaco-editor.focused[data-uri$="/${name}"]`).waitFor();
  }

  let failed = false;

  /**
   * A test that does not wait in vain if an earlier one has failed, and that leaves a picture of its own failure.
   * @param {string} name
   * @param {() => Promise<void>} body
   */
  function step(name, body) {
    test(name, async () => {
      assert.ok(!failed, "an earlier step has failed");
      try {
        await body();
      } catch (error) {
        failed = true;
        await page.screenshot({ path: "target/vscode-failure.png" });
        // In words too, for a machine that keeps only the log.
        console.error([...log, await page.locator("body").ariaSnapshot()].join("\n"));
        throw error;
      }
    });
  }

  return { page, configure, choose, run, open, step };
}
