// Drafts, links and files.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { deflateSync } from "node:zlib";
import { UNSOUND_BPMN, UNSOUND_PNML } from "../inputs.js";
import { inPlayground } from "./session.js";

const MINE = "flow Mine { in -> [My step] -> out }";
const MARKUP = "<img src=x onerror=alert(1)></script>";
const linkTo = ({ address }, text) => `${address}#source=${deflateSync(text).toString("base64url")}`;
const drafts = ({ page }) => page.locator('#documents option[value^="draft:"]').evaluateAll((all) => all.map(({ text }) => text.split(",")[0]));

inPlayground("a draft survives a reload, an example, a link and another tab", async (playground, { open }) => {
  const { page } = playground;
  await playground.paste(MINE);
  await page.reload();
  await playground.node("My step").waitFor();

  await page.selectOption("#documents", "example:grant");
  await playground.node("Pay out").waitFor();
  await page.goBack();
  await playground.node("My step").waitFor();
  await page.goto(linkTo(playground, "flow Theirs { in -> [Their step] -> out }"));
  await playground.node("Their step").waitFor();
  await playground.paste("flow Changed { in -> [Changed step] -> out }");
  await page.reload();
  await playground.node("Changed step").waitFor();

  const other = await open();
  await other.node("Changed step").waitFor();
  await other.paste("net There = [a]");
  await page.locator("#documents option", { hasText: "There" }).waitFor({ state: "attached" });
  await playground.paste("net Here = [a]");
  assert.deepEqual(await drafts(playground), ["Here", "There", "Mine"]);

  page.once("dialog", (dialog) => dialog.accept());
  await playground.press("Delete draft");
  assert.deepEqual(await drafts(playground), ["There", "Mine"]);
  await page.selectOption("#documents", { index: 1 });
  assert.equal(await playground.text(), MINE);
});

inPlayground("a full storage is reported, and costs no text without asking", async (playground) => {
  await playground.page.evaluate(() => (Storage.prototype.setItem = () => { throw new DOMException("", "QuotaExceededError"); }));
  await playground.paste(MINE);
  await playground.says("a reload would lose the text", "notice");
  await playground.page.selectOption("#documents", "example:grant");
  assert.equal(await playground.text(), MINE);
});

inPlayground("a shared link opens the same text, which stays text and reaches no server", async (playground, { open, server }) => {
  const source = `/// ${MARKUP}\nflow Größe { in -> ["${MARKUP} 🎉"] @"${MARKUP}" -> out }\n`;
  await playground.paste(source);
  await playground.press("Share");
  await playground.says("on your clipboard", "copied");
  await playground.shoot("share");
  const link = await playground.page.evaluate(() => navigator.clipboard.readText());
  await playground.page.evaluate(() => localStorage.clear());

  const other = await open(link);
  await other.node("onerror").waitFor();
  assert.equal(await other.text(), source);
  await other.page.goto(linkTo(other, `net A = ["${MARKUP}"] ${MARKUP}\nflow B { in -> ["${MARKUP}"] -> [b] -> out; ["${MARKUP}"] -> [c] -> out }`));
  await other.says("onerror", "problems");
  assert.equal((await other.page.locator("img[src=x]").count()) + (await other.viewer.locator("img").count()), 0);
  assert.deepEqual(server.requests.filter((path) => !/^\/some\/folder\/([a-z]+\.[a-z]+)?$/.test(path)), []);

  await (await open(link.slice(0, -8))).says("This link is damaged", "notice");
  await (await open(linkTo(other, " ".repeat(200_000_000)))).says("at most 2,000,000", "notice");
}, { permissions: ["clipboard-read", "clipboard-write"] });

inPlayground("a dropped file gets its verdict, and its source if it has any", async (playground) => {
  const { page } = playground;
  await playground.paste(MINE);
  await playground.drop("order.bpmn", UNSOUND_BPMN);
  await page.locator("#findings h3.unsound").waitFor();
  await page.locator("#findings img[alt*='failing run']").waitFor();
  await playground.shoot("unsound");
  await page.keyboard.press("Escape");
  assert.equal(await playground.text(), MINE);

  for (const [example, format, step] of [["repair", "bpmn", "Fit parts"], ["loan", "pnml", "Check credit"], ["nets/print-shop", "pnml", "Bind"]]) {
    await playground.drop(`model.${format}`, execFileSync(process.env.ANDOR, ["build", `examples/${example}.andor`, "--format", format]));
    await playground.says("Its source is now in the editor", "findings");
    await page.locator("#findings h3.sound").waitFor();
    await page.keyboard.press("Escape");
    await playground.node(step).waitFor();
  }
  await playground.drop("stuck.pnml", UNSOUND_PNML);
  await playground.says("what keeps it from compiling", "findings");
  await page.locator("#findings h3.unsound").waitFor();
  await playground.shoot("unsound-net");
  await page.keyboard.press("Escape");
  await playground.says("Close", "problems");
  assert.match(await page.locator("#problems").innerText(), /^ {2}1\. \[Ship\]$/m);
  await playground.shoot("unsound-net-source");

  await playground.drop("broken.bpmn", "<definitions");
  await page.locator("#findings h3.unreadable").waitFor();
  await page.keyboard.press("Escape");

  await page.setInputFiles("#file", { name: "a.andor", mimeType: "text/plain", buffer: Buffer.from("\ufeffnet A = [Café]\r\n", "utf16le") });
  await playground.node("Café").waitFor();
  await playground.drop("photo.jpg", Buffer.from([0xff, 0xd8, 0xff, 0xe0]));
  await playground.says("photo.jpg is not BPMN, PNML, or text", "notice");
  assert.ok((await drafts(playground)).includes("Mine"));
});
