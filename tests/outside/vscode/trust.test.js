// Which program runs, before and after a workspace of two folders is trusted.

import assert from "node:assert/strict";
import { existsSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ANDOR, makeHome, openEditor } from "./editor.js";

/**
 * A script that leaves a marker file with its name, and then runs `rest`.
 * @param {string} name
 */
const script = (name, rest = `exec "${ANDOR}" "$@"`) => `#!/bin/sh\n: >"$XDG_DATA_HOME/markers/${name}"\n${rest}\n`;

const WORKSPACE = { folders: [{ path: "first" }, { path: "second" }], settings: { "andor.path": "chosen/andor" } };

const home = makeHome({
  "both.code-workspace": JSON.stringify(WORKSPACE),
  "first/broken.andor": "net Broken = Absent\n",
  "first/andor": script("working-folder"),
  "first/bin/andor": script("relative-entry"),
  "first/chosen/andor": script("chosen"),
  "first/wrapper-helper": script("wrapper-helper", ""),
  "second/bin/andor": script("second-folder"),
  "installed/andor": script("installed", `wrapper-helper 2>/dev/null\nexec "${ANDOR}" "$@"`),
  "outside/andor": script("outside"),
  "markers/.keep": "",
});
symlinkSync(join(home, "second/bin"), join(home, "link-to-workspace"));
symlinkSync(join(home, "outside"), join(home, "first/link-to-outside"));

const absolute = ["second/bin", "link-to-workspace", "first/link-to-outside", "installed"].map((path) => join(home, path));
const path = [".", "", "bin", ...absolute, process.env.PATH].join(":");
const editor = await openEditor(home, "both.code-workspace", { restricted: true, path, settings: { "andor.path": "andor" } });
const { page, step } = editor;

const ran = () => readdirSync(join(home, "markers")).filter((name) => name !== ".keep");
const squiggle = page.locator(".editor-instance .squiggly-error").first();

step("in Restricted Mode, neither PATH nor the workspace's settings lead to a program in the workspace", async () => {
  await page.locator(".statusbar", { hasText: "Restricted Mode" }).waitFor();
  await editor.open("broken.andor");
  await squiggle.waitFor();
  assert.deepEqual(ran(), ["installed"]);
});

step("nor do the user's own settings, and a message says why", async () => {
  for (const setting of ["./andor", "${workspaceFolder}/../outside/andor", join(home, "link-to-workspace/andor")]) {
    editor.configure({ "andor.path": setting });
    await page.locator(".notification-toast", { hasText: `"${setting}" is not run in Restricted Mode` }).waitFor();
    await editor.run("Notifications: Clear All Notifications");
  }
  await squiggle.waitFor({ state: "detached" });
  assert.deepEqual(ran(), ["installed"]);
});

step("once the workspace is trusted, its relative andor.path runs", async () => {
  await editor.run("Workspaces: Manage Workspace Trust");
  await page.locator(".workspace-trust-editor").getByRole("button", { name: /^Trust\b/ }).first().click();
  await page.locator(".statusbar-item", { hasText: "Restricted Mode" }).waitFor({ state: "detached" });
  await editor.open("broken.andor");
  await squiggle.waitFor();
  for (let tries = 0; tries < 300 && !existsSync(join(home, "markers/chosen")); tries++) await sleep(100);
  assert.ok(ran().includes("chosen"), `only these ran: ${ran()}`);
});
