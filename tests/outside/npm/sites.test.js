// Pages that Vite, Eleventy and VitePress build, in a real Chromium, and the plug-ins by themselves.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { launch } from "../browser.js";
import { serve } from "../serve.js";
import { ANDOR, folderWith, installed, output, run, tool } from "./project.js";

const LABEL = "{{ 6 * 7 }} <img src=x onerror=alert(1)> & 'more'";
const fence = (source, info = "") => `\`\`\`andor ${info}\n${source.trim()}\n\`\`\`\n\n`;
const GOOD = `---\ntitle: Orders\n---\n\n# Orders\n\n${fence(readFileSync("examples/webshop.andor", "utf8"))}${fence(
  `import "parts.andor"\nflow A { in -> ["${LABEL}"] -> [Pay = parts.Payment] -> out }`,
  "direction=right",
)}\`\`\`js\nlet other;\n\`\`\`\n`;
const WRONG = `---\ntitle: Wrong\n---\n\nText.\n\n${fence('net A = ["{{ 1 }} <b>" = Absent]')}`;
const PAGES = { "index.md": GOOD, "wrong.md": WRONG, "parts.andor": "flow Payment { in -> [Charge card] -> out }" };
const [LIGHT, DARK] = ["rgb(255, 255, 255)", "rgb(18, 22, 29)"];

const browser = await launch({ colorScheme: "dark", viewport: { width: 1100, height: 1000 } });
after(() => browser.close());

async function visit(folder, path, use) {
  const [server, page] = [await serve(folder), await browser.context.newPage()];
  try {
    await page.goto(server.address + path);
    await use(page, server);
  } finally {
    server.close();
    await page.close();
  }
  assert.deepEqual(browser.blocked, []);
}

const background = (page) => page.locator(".andor .ao-page").first().evaluate((shape) => getComputedStyle(shape).fill);

async function showsBothPictures(page) {
  await page.locator(".andor svg").nth(1).waitFor();
  const text = (await page.locator(".andor svg").nth(1).locator("text, tspan").allTextContents()).join(" ");
  for (const word of ["{{ 6 * 7 }}", "<img", "Charge card"]) assert.ok(text.includes(word), text);
  assert.equal(await page.locator(".andor img").count(), 0);
  await page.locator("pre", { hasText: "let other;" }).waitFor();
}

async function showsTheError(page) {
  assert.match(await page.locator(".andor-error").textContent(), /error\[unknown-net\][^]*wrong\.md:8:26[^]*\{\{ 1 \}\} <b>/);
}

test("a page built by Vite draws every example as the native program does, and fetches the second module late", async () => {
  const cwd = folderWith("vite", {
    "index.html": '<!DOCTYPE html><link rel="icon" href="data:,"><script type="module" src="main.js"></script>',
    "main.js": 'import { load } from "andor";\nload().then((andor) => (window.andor = andor));',
  });
  output(tool("vite"), ["build"], { cwd });
  const names = readdirSync("examples", { recursive: true }).filter((name) => name.endsWith(".andor"));
  const files = Object.fromEntries(names.map((name) => [name, readFileSync(join("examples", name), "utf8")]));
  await visit(join(cwd, "dist"), "", async (page, server) => {
    await page.waitForFunction(() => window.andor);
    for (const path of names) {
      const svg = await page.evaluate(([path, files]) => window.andor.build(files[path], { path, files }).output, [path, files]);
      assert.equal(svg, output(ANDOR, ["build", join("examples", path), "--format", "svg"]));
    }
    const modules = () => server.requests.filter((path) => path.endsWith(".wasm")).length;
    assert.equal(modules(), 1);
    const verdict = await page.evaluate(async () => (await window.andor.verify(window.andor.build("net A = [a]", { format: "bpmn" }).output))[0].verdict);
    assert.deepEqual([verdict, modules()], ["sound", 2]);
  });
});

test("Eleventy draws the fences, shows an error, and fails if asked to", async () => {
  const config = `import andor from "andor/markdown-it";
    export const config = { markdownTemplateEngine: false };
    export default (eleventy) => void eleventy.amendLibrary("md", (markdown) => markdown.use(andor, { failOnError: "STRICT" in process.env }));`;
  const cwd = folderWith("eleventy", { ...PAGES, "eleventy.config.js": config });
  output(tool("eleventy"), [], { cwd });
  await visit(join(cwd, "_site"), "", async (page) => {
    await showsBothPictures(page);
    assert.equal(await background(page), LIGHT, "a page without a dark theme stays light on a dark system");
  });
  await visit(join(cwd, "_site"), "wrong/", showsTheError);
  const strict = run(tool("eleventy"), [], { cwd, env: { ...process.env, STRICT: "" } });
  assert.notEqual(strict.status, 0);
  assert.match(strict.stderr, /wrong\.md:8:26/);
});

test("VitePress draws them too, in the theme that the reader picks", async () => {
  const config = /```js\n([^]*?)```/.exec(readFileSync("docs/markdown.md", "utf8"))[1].replace("true", "false");
  const cwd = folderWith("vitepress", { ...PAGES, ".vitepress/config.js": config });
  output(tool("vitepress"), ["build"], { cwd });
  await visit(join(cwd, ".vitepress/dist"), "", async (page) => {
    await showsBothPictures(page);
    assert.equal(await background(page), DARK);
    await page.screenshot({ path: "target/screenshots/vitepress.png" });
    await page.evaluate(() => document.documentElement.classList.remove("dark"));
    assert.equal(await background(page), LIGHT);
  });
  await visit(join(cwd, ".vitepress/dist"), "wrong.html", showsTheError);
  assert.ok(!readFileSync(join(cwd, ".vitepress/dist/wrong.html"), "utf8").includes(cwd));
});

const plugin = async (name) => (await installed(name)).default;

test("remark gives a tree, which needs no raw HTML and works in MDX", async () => {
  const cwd = folderWith("remark", PAGES);
  const [{ unified }, { evaluate }, runtime] = await Promise.all(["unified", "@mdx-js/mdx", "react/jsx-runtime"].map(installed));
  const [parse, andor, toHast, stringify] = await Promise.all(["remark-parse", "andor/remark", "remark-rehype", "rehype-stringify"].map(plugin));
  const render = (name, options) => unified().use(parse).use(andor, options).use(toHast).use(stringify).process({ path: join(cwd, name), value: PAGES[name] });
  const mdx = await evaluate({ path: join(cwd, "index.md"), value: GOOD }, { ...runtime.default, format: "mdx", remarkPlugins: [andor] });
  const { renderToStaticMarkup } = await plugin("react-dom/server");
  const wrong = await render("wrong.md");
  folderWith("remark", { "plain.html": String(await render("index.md")), "mdx.html": renderToStaticMarkup(mdx.default({})), "wrong.html": String(wrong) });
  for (const name of ["plain.html", "mdx.html"]) {
    await visit(cwd, name, async (page) => {
      await showsBothPictures(page);
      assert.equal(await background(page), LIGHT);
    });
  }
  await visit(cwd, "wrong.html", showsTheError);
  assert.deepEqual(wrong.messages.map(({ ruleId, line, column }) => [ruleId, line, column]), [["unknown-net", 8, 26]]);
  await assert.rejects(render("wrong.md", { failOnError: true }), /unknown-net/);
});

test("the plug-in works through jiti, with which Docusaurus loads its settings", async () => {
  const config = 'import andor from "andor/remark";\nexport default andor;';
  const path = join(folderWith("jiti", { "config.js": config }), "config.js");
  const andor = (await plugin("jiti"))(path, { interopDefault: true, cache: false })(path);
  const node = { type: "code", lang: "andor", value: "net A = [a]" };
  andor({ failOnError: true })(node, {});
  assert.equal(node.data.hChildren[0].tagName, "svg");
});

test("a fence reads only source, and only beside a page that has a path", async () => {
  const markdown = new (await plugin("markdown-it"))().use(await plugin("andor/markdown-it"));
  const path = join(folderWith("private", { ...PAGES, "notes.txt": "private words" }), "index.md");
  const html = markdown.render(fence('import "notes.txt" as notes'), { path });
  assert.match(html, /only files whose names end in `.andor`/);
  assert.doesNotMatch(html, /private words/);
  assert.match(markdown.render(fence('import "parts.andor"')), /needs the option `files`/);
  assert.match(markdown.render(fence("net A = [a]", "roles=many")), /error\[bad-fence\]/);
});
