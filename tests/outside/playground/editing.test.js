// Typing, playing and downloading.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { DEEP_MODELS, DEEP_SOURCES, TOO_DEEP } from "../inputs.js";
import { inPlayground } from "./session.js";

const SOUND = "Every case can finish";

inPlayground("a mistake is explained over the last good picture, and its fix mends it", async (playground) => {
  const { page } = playground;
  await page.locator(".token-function", { hasText: "Check order" }).first().waitFor();
  await page.locator(".hint", { hasText: "waits for Pack and Bill" }).waitFor();
  await playground.node("Check order").waitFor();
  await playground.shoot("start");
  await page.locator(".cm-line", { hasText: "-after:" }).click();
  await page.keyboard.press("End");
  await page.keyboard.type("\n[Bill] -> [Archive 🎉] -> out");
  await playground.says("1 error");
  await playground.says("do both [Ship] and [Archive 🎉] happen", "problems");
  await page.locator(".cm-lintRange-error").first().waitFor();
  await playground.viewer.locator("#errors", { hasText: "last good picture" }).waitFor();
  await playground.node("Check order").waitFor();
  await playground.shoot("mistake");

  await playground.paste("flow A {\n    in -> [🎉 Plan] -> [b] -> out\n    [🎉 Plan] -> [c] -> out\n}\n");
  await playground.says("do both [b] and [c] happen", "problems");
  await page.locator("#problems .fix").first().click();
  await playground.says(SOUND);
  assert.match(await playground.text(), /\[🎉 Plan\] -> \[b\] & \[c\]/);
  await playground.node("Plan").waitFor();
});

inPlayground("the keyboard alone completes, fixes, formats, and leaves the text", async (playground) => {
  const { page } = playground;
  const { keyboard } = page;
  const isFocused = (selector) => page.locator(selector).evaluate((element) => element === document.activeElement);
  for (let tabs = 0; !(await isFocused(".cm-content")); tabs++) {
    assert.ok(tabs < 15);
    await keyboard.press("Tab");
  }
  await keyboard.press("Control+a");
  await keyboard.press("Delete");
  await keyboard.type("flow Trip {\nin->[Book hotel]->out\n[Boo", { delay: 20 });
  await page.locator(".cm-tooltip-autocomplete", { hasText: "Book hotel" }).waitFor();
  await playground.shoot("completion");
  assert.deepEqual(await page.locator(".cm-line").allTextContents(), ["flow Trip {", "    in->[Book hotel]->out", "    [Boo]", "}"]);
  // The list takes no key in its first moments.
  await page.waitForTimeout(300);
  await keyboard.press("Tab");
  await keyboard.press("End");
  await keyboard.type(" -after: 1 day=> out", { delay: 20 });
  await playground.says("error");
  await page.locator("#problems .fix").first().waitFor();
  await keyboard.press("Control+.");
  await playground.says(SOUND);
  await keyboard.press("Shift+Alt+F");
  await page.locator(".cm-line", { hasText: "in -> [Book hotel]" }).waitFor();
  await keyboard.press("Tab");
  assert.ok(await isFocused("#picture"));
  assert.equal(await playground.text(), "flow Trip {\n    in -> [Book hotel] -> out\n    [Book hotel] -after: 1 day-> out\n}\n");
});

inPlayground("text that is typed as it is printed stays as it was typed", async (playground) => {
  const { page } = playground;
  await page.locator(".cm-content").focus();
  await page.keyboard.press("Control+a");
  await page.keyboard.press("Delete");
  await page.keyboard.type("// sad :(\nflow A {\nin -> [a] @Managers -> [b] @Manager", { delay: 20 });
  await page.locator(".cm-tooltip-autocomplete", { hasText: "Managers" }).waitFor();
  await page.waitForTimeout(300);
  await page.keyboard.type("\n-> [c = flow {\nin -> [d] -> out\n}] -> out\n}\n", { delay: 20 });
  const lines = ["// sad :(", "flow A {", "    in -> [a] @Managers -> [b] @Manager", "    -> [c = flow {", "        in -> [d] -> out", "    }] -> out", "}", ""];
  assert.equal(await playground.text(), lines.join("\n"));
});

inPlayground("downloads and links follow the net, the style and the direction on show", async (playground, { open }) => {
  const { page, viewer } = playground;
  const native = (...flags) => execFileSync(process.env.ANDOR, ["build", "examples/repair.andor", "--format", "svg", "--net", "Workshop", ...flags]);
  await page.selectOption("#documents", "example:repair");
  await viewer.locator("#nets").selectOption("Workshop");
  await playground.node("Book in").waitFor({ state: "detached" });
  await page.getByLabel("Left to right").check();
  await playground.press("Share");
  const other = await open(await page.locator("#address[readonly]:visible").inputValue());
  await other.node("Fit parts").waitFor();
  assert.deepEqual((await other.download("svg")).bytes, native("--direction", "right"));
  await other.viewer.getByRole("button", { name: "Petri net" }).click();
  await other.viewer.getByRole("button", { name: "Flowchart" }).waitFor();
  assert.deepEqual((await other.download("svg")).bytes, native("--style", "net"));
});

inPlayground("a case is played to its end, and a part folds", async (playground) => {
  const { page, viewer } = playground;
  await viewer.getByRole("button", { name: "Start a case" }).click();
  for (const move of ["Check order", "yes", "Pack"]) await viewer.locator("#moves button", { hasText: move }).click();
  await playground.shoot("playing");
  for (const move of ["Bill", "Ship"]) await viewer.locator("#moves button", { hasText: move }).click();
  await viewer.locator("#progress.finished").waitFor();

  await page.selectOption("#documents", "example:repair");
  await playground.node("Fit parts").waitFor();
  await viewer.getByRole("button", { name: "Fold all", exact: true }).click();
  await playground.node("Fit parts").waitFor({ state: "detached" });
  await playground.node("Book in").click();
  await page.locator(".cm-selectionBackground").first().waitFor();
});

inPlayground("each example is drawn, and the downloads are the native program's", async (playground) => {
  const { page } = playground;
  const native = (format) => execFileSync(process.env.ANDOR, ["build", "examples/webshop.andor", "--format", format]);
  for (const format of ["svg", "bpmn"]) assert.deepEqual(await playground.download(format), { name: `Webshop.${format}`, bytes: native(format) });
  const { bytes } = await playground.download("png");
  assert.deepEqual(bytes.subarray(0, 24), native("png").subarray(0, 24), "a PNG of the same size");
  const brightness = await page.evaluate(async (bytes) => {
    const pen = new OffscreenCanvas(1, 1).getContext("2d");
    pen.drawImage(await createImageBitmap(new Blob([new Uint8Array(bytes)]), { resizeWidth: 1, resizeHeight: 1, resizeQuality: "high" }), 0, 0);
    return pen.getImageData(0, 0, 1, 1).data[0];
  }, [...bytes]);
  assert.ok(brightness > 200 && brightness < 255, `light but not blank, even in dark mode: ${brightness}`);

  for (const [example, title] of Object.entries({ grant: "Grant", loan: "Loan", "print-shop": "PrintShop", new: "Hello", repair: "Repair" })) {
    await page.selectOption("#documents", `example:${example}`);
    await playground.viewer.locator("#title", { hasText: title }).waitFor({ state: "attached" });
  }
  await playground.shoot("dark");
  await playground.paste("net A = [");
  await page.locator('[data-format="svg"]').click();
  await playground.says("until the errors are mended", "notice");
}, { colorScheme: "dark" });

inPlayground("it fits a phone", async (playground) => {
  const { page } = playground;
  await playground.shoot("phone-text");
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  await playground.press("Picture");
  const { x, width } = await playground.node("Ask customer").boundingBox();
  assert.ok(x >= 0 && x + width <= 360);
  await playground.shoot("phone-picture");
}, { viewport: { width: 360, height: 700 }, isMobile: true, hasTouch: true, deviceScaleFactor: 2 });

inPlayground("input past a limit is refused by name, and input just below it fits the worker's stack", async (playground) => {
  const { page, viewer } = playground;
  await playground.paste(" ".repeat(2_000_001));
  await playground.says("at most 2,000,000 characters", "notice");
  assert.equal(await playground.text(), readFileSync("examples/webshop.andor", "utf8"));
  await playground.paste(TOO_DEEP);
  await playground.says("256", "problems");
  await playground.paste(Array.from({ length: 60 }, (_, at) => `or L${at} { in -> [a = L${at + 1}], [b = L${at + 1}] -> out }\n`).join("") + "net L60 = [x]");
  await viewer.locator("#note", { hasText: "too large to show whole" }).waitFor();

  for (const [name, source] of Object.entries(DEEP_SOURCES)) {
    await playground.paste(`net Deep_${name} = ${/^\w+ (\w+)/.exec(source)[1]}\n${source}`);
    await viewer.locator("#title", { hasText: `Deep_${name}` }).waitFor({ state: "attached" });
    await playground.says(SOUND);
    for (const format of ["svg", "bpmn"]) assert.equal((await playground.download(format)).name, `Deep_${name}.${format}`);
  }
  for (const [extension, model] of Object.entries(DEEP_MODELS)) {
    await playground.drop(`deep.${extension}`, model);
    await playground.says("Its source is now in the editor", "findings");
    await page.keyboard.press("Escape");
  }
});

inPlayground("a long job leaves the page alive, and can be stopped", async (playground) => {
  const group = (letter) => Array.from({ length: 3000 }, (_, at) => `[${letter}${at}]`).join(", ");
  const slow = `and A { in -> [] -> ${group("a")} -> ${group("b")} -> [] -> out }`;
  await playground.paste(slow);
  await playground.says("Working");
  await playground.press("Stop");
  await playground.says("Stopped");
  await playground.page.reload();
  await playground.says("Working");
  await playground.paste("net A = [Quick]");
  await playground.node("Quick").waitFor();
});
