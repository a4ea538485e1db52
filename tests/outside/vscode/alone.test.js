// The extension on a machine without andor, and its pictures in the Markdown preview.

import assert from "node:assert/strict";
import { makeHome, openEditor } from "./editor.js";

const PAGE = `# Orders

\`\`\`andor direction=right
import "parts.andor"
flow Order { in -> [Pack] & [Pay = parts.Payment] -> out }
\`\`\`

\`\`\`andor
net Wrong = Absent
\`\`\`

**The end**
`;

const home = makeHome({
  "docs/broken.andor": "net Broken = Absent\n",
  "docs/parts.andor": "flow Payment { in -> [Charge card] -> out }\n",
  "docs/orders.md": PAGE,
  "empty/.keep": "",
});
const settings = { "workbench.colorTheme": "Default Dark Modern" };
const editor = await openEditor(home, "docs", { settings, path: `${home}/empty` });
const { page, step } = editor;
const preview = page.frameLocator("iframe.webview").frameLocator("#active-frame");

step("the program inside the extension runs", async () => {
  await editor.open("broken.andor");
  await page.locator(".editor-instance .squiggly-error").first().waitFor();
});

step("the Markdown preview draws a fence in the editor's theme, and shows the errors of another", async () => {
  await editor.open("orders.md");
  await editor.run("Markdown: Open Preview to the Side");
  await preview.locator(".andor svg text", { hasText: "Charge card" }).waitFor();
  await preview.locator(".andor-error", { hasText: "orders.md:9:13" }).waitFor();
  assert.equal(await preview.locator(".ao-page").evaluate((shape) => getComputedStyle(shape).fill), "rgb(18, 22, 29)");
  await page.screenshot({ path: "target/screenshots/vscode-markdown.png" });
});
