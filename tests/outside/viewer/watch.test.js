// `andor watch`, with its page open while the files change.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { renameSync } from "node:fs";
import { createInterface } from "node:readline";
import { test } from "node:test";
import { saved, TWICE } from "./programs.js";
import { clickTitle, named, names, settled, useBrowser } from "./session.js";

const visit = useBrowser();
const running = [];
process.on("exit", () => running.forEach((child) => child.kill()));

async function serve(...args) {
  const child = spawn(process.env.ANDOR, ["watch", "--no-open", ...args], { stdio: ["ignore", "pipe", "ignore"] });
  running.push(child);
  const [address] = await once(createInterface({ input: child.stdout }), "line");
  child.stdout.destroy();
  child.unref();
  return address;
}

const watch = async (file) => visit(await serve(file));

function saveByRenaming(file, text) {
  renameSync(saved(text), file);
}

test("an edit, an error and its repair keep the view, the folds and the game", async () => {
  const file = saved(TWICE);
  const page = await watch(file);
  await clickTitle(page, "Second");
  await page.click("#start");
  await named(page, "Open", ".enabled").click();
  for (const key of ["-", "Shift+ArrowDown"]) await page.keyboard.press(key);
  const state = async () => ({
    folded: await names(page, ".folded"),
    enabled: await names(page, ".enabled"),
    view: Object.values(await named(page, "Sign").boundingBox()).map(Math.round),
  });
  const before = await state();
  assert.deepEqual([before.folded, before.enabled], [["Second"], ["Fetch"]]);

  saveByRenaming(file, TWICE.replace("[Close]", "[Close] -> [Archive]").replace("[Open]", '[Open "Open the books"]'));
  await named(page, "Archive").waitFor();
  assert.deepEqual(await state(), before);

  saveByRenaming(file, TWICE.replace("[Close]", '["<b>" = Chekc]'));
  await page.locator("#errors", { hasText: /Chekc.*Check.*\.andor:3:/s }).waitFor();
  assert.ok(await named(page, "Archive").isVisible());
  assert.deepEqual(await state(), before);

  saveByRenaming(file, TWICE.replace("[Close]", "[File]"));
  await named(page, "File").waitFor();
  assert.ok(await page.locator("#errors").isHidden());
  assert.deepEqual(await state(), before);
});

test("a failing run is shown with a line for each step", async () => {
  const page = await watch(saved("mixed Stuck { in -> (new) -> [Ship] -> (a) -> [Close] -> (done) -> out; (new) -> [Remind] -> (b) -> [Close] }"));
  assert.match(await page.locator("#errors .help").innerText(), /^ {2}1\. \[Ship\]$/m);
});

test("it starts on a missing import, and follows that file", async () => {
  const page = await watch(saved('import "part.andor"\nand Whole { in -> [Use = part.Part] -> out }'));
  await page.locator("#errors", { hasText: "part.andor" }).waitFor();
  for (const step of ["Created", "Edited"]) {
    saved(`and Part { in -> [${step}] -> out }`, "part.andor");
    await named(page, step).waitFor();
  }
});

test("another net of the file can be picked, and stays picked", async () => {
  const file = saved(TWICE);
  const page = await watch(file);
  await page.selectOption("#nets", "Check");
  await named(page, "Open").waitFor({ state: "detached" });
  saveByRenaming(file, TWICE.replace("[Sign]", "[Stamp]"));
  await named(page, "Stamp").waitFor();
  await settled(page);
  assert.equal(await page.locator(".open").count(), 0);
});

test("the page says when the command has stopped, and carries on when it is back", async () => {
  const file = saved(TWICE);
  const page = await watch(file);
  await clickTitle(page, "First");
  running.at(-1).kill();
  await page.locator("#errors", { hasText: "has stopped" }).waitFor();
  await serve(file, "--port", new URL(page.url()).port);
  await page.locator("#errors").waitFor({ state: "hidden" });
  assert.deepEqual(await names(page, ".folded"), ["First"]);
  // The browser itself logs each request that failed meanwhile.
  assert.deepEqual(page.errors.splice(0).filter((error) => !error.startsWith("Failed to load resource")), []);
});
