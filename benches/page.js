// Usage: page.js FOLDER SOURCE MERMAID_TEXT   Prints, as JSON, the milliseconds that Chromium takes to draw one workflow.
// FOLDER is a scratch folder. The npm package and the playground must have been built.

import { copyFileSync, cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { deflateSync } from "node:zlib";
import { build } from "esbuild";
import { launch } from "../tests/outside/browser.js";
import { MERMAIDS } from "../tests/outside/mermaid/mermaid.js";
import { serve } from "../tests/outside/serve.js";

const [WARM_UP, ROUNDS, COLD_LOADS] = [20, 15, 5];
/** A page's clock ticks in tenths of a millisecond, so quick drawings are timed together. */
const BATCH_MS = 30;

const [folder, ...files] = process.argv.slice(2);
const [source, mermaidText] = files.map((file) => readFileSync(file, "utf8"));
const median = (times) => times.sort((a, b) => a - b)[(times.length - 1) >> 1];

/** Code for the text with a new number in its first step, so that no tool can reuse a result. */
function varied(text) {
  const step = /\[[A-Z][\w ]+\]|\("[^"]+"\)/.exec(text)[0];
  const end = step.endsWith("]") ? -1 : -2;
  return `${JSON.stringify(text)}.replaceAll(${JSON.stringify(step)}, ${JSON.stringify(step.slice(0, end))} + " " + count++ + ${JSON.stringify(step.slice(end))})`;
}

/** For each tool, a module with `draw()`, bundled as a site would: in parts that load when they are needed. */
async function bundle() {
  const modules = { andor: `import { load } from "./npm/dist/index.js"; const andor = await load({ locate: (file) => file });
    let count = 0; export const draw = () => andor.build(${varied(source)}).output;` };
  for (const name of MERMAIDS) {
    modules[name] = `import mermaid from "${name}"; mermaid.initialize({ startOnLoad: false }); let count = 0;
      export const draw = async () => (await mermaid.render("${name}" + count, ${varied(mermaidText)})).svg;`;
  }
  for (const [name, contents] of Object.entries(modules)) {
    const outdir = join(folder, name);
    await build({ stdin: { contents, resolveDir: "." }, outdir, bundle: true, minify: true, splitting: true, format: "esm", logLevel: "error" });
    const script = `import { draw } from "./${name}/stdin.js"; document.body.innerHTML = await draw();`;
    writeFileSync(join(folder, `${name}.html`), `<!DOCTYPE html><body><script type="module">${script}</script>`);
  }
  writeFileSync(join(folder, "index.html"), "<!DOCTYPE html><body>");
  copyFileSync("npm/wasm/source.wasm", join(folder, "source.wasm"));
  cpSync("target/dist/playground", join(folder, "playground"), { recursive: true });
  return Object.keys(modules);
}

async function inNewBrowser(use) {
  const browser = await launch();
  try {
    // Routing would pass each request through this process.
    await browser.context.unrouteAll();
    return await use(await browser.context.newPage());
  } finally {
    await browser.close();
  }
}

/** All tools in one page, in turns. */
async function warm(page, address, names) {
  await page.goto(address);
  const rounds = await page.evaluate(async ([names, warmUp, rounds, batch]) => {
    const tools = await Promise.all(names.map((name) => import(`./${name}/stdin.js`)));
    const times = names.map(() => []);
    for (let round = 0; round < warmUp + rounds; round++) {
      for (const [index, { draw }] of tools.entries()) {
        let count = 0;
        const started = performance.now();
        for (; performance.now() - started < batch; count++) if (!(await draw()).includes("<svg")) throw new Error("no picture");
        if (round >= warmUp) times[index].push((performance.now() - started) / count);
      }
    }
    return times;
  }, [names, WARM_UP, ROUNDS, BATCH_MS]);
  return Object.fromEntries(names.map((name, index) => [name, median(rounds[index])]));
}

/** From the request for the page until a frame with the picture has been shown. */
async function cold(page, address, bytesPerSecond) {
  await page.addInitScript(() => {
    const observer = new MutationObserver(() => {
      if (!document.querySelector("svg text, svg foreignObject")?.closest("body > svg, #scene")) return;
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => console.log(`drawn ${Date.now()}`)));
    });
    observer.observe(document, { childList: true, subtree: true });
  });
  const session = await page.context().newCDPSession(page);
  await session.send("Network.enable");
  await session.send("Network.emulateNetworkConditions", { offline: false, latency: 0, downloadThroughput: bytesPerSecond, uploadThroughput: -1 });
  const [drawn, started] = [page.waitForEvent("console", (message) => message.text().startsWith("drawn ")), Date.now()];
  await page.goto(address, { waitUntil: "commit" });
  return Number((await drawn).text().split(" ")[1]) - started;
}

mkdirSync(folder, { recursive: true });
const names = await bundle();
const server = await serve(folder, { types: { ".wasm": "application/wasm" }, isCompressed: true });
const pages = { ...Object.fromEntries(names.map((name) => [name, `${name}.html`])), playground: `playground/#source=${deflateSync(source).toString("base64url")}` };
const result = { warm: await inNewBrowser((page) => warm(page, server.address, names)) };
for (const [network, bytesPerSecond] of Object.entries({ local: -1, slow: 20e6 / 8 })) {
  const times = Object.fromEntries(Object.keys(pages).map((name) => [name, []]));
  for (let load = 0; load < COLD_LOADS; load++) {
    for (const [name, path] of Object.entries(pages)) times[name].push(await inNewBrowser((page) => cold(page, server.address + path, bytesPerSecond)));
  }
  result[network] = Object.fromEntries(Object.entries(times).map(([name, all]) => [name, median(all)]));
}
server.close();
console.log(JSON.stringify(result));
