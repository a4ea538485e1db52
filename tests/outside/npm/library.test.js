// The package from Node, beside the native program.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { DEEP_MODELS, DEEP_SOURCES, TOO_DEEP, UNSOUND_BPMN } from "../inputs.js";
import { ANDOR, folderWith, installed, output, PROJECT, run } from "./project.js";

const { load, AndorError } = await installed("andor");
const andor = await load();

const FORMATS = ["svg", "html", "mermaid", "bpmn", "pnml", "json", "dot"];
const OPTIONS = [...FORMATS.map((format) => ({ format })), { style: "net", direction: "down", depth: 1 }, { roles: "tags" }, { engine: "camunda8" }];
const EXAMPLES = readdirSync("examples", { recursive: true }).filter((name) => name.endsWith(".andor")).map((name) => join("examples", name));
const records = ({ stdout }) => stdout.split("\n").filter(Boolean).map((line) => JSON.parse(line));

/** Both give the same bytes, or both refuse. Returns whether they gave any. */
function agree(source, options, path = "-") {
  const flags = Object.entries({ format: options.engine ? "bpmn" : "svg", ...options }).flatMap(([name, value]) => [`--${name}`, `${value}`]);
  const native = run(ANDOR, ["build", path, ...flags], path === "-" ? { input: source } : {});
  const build = () => andor.build(source, { ...options, path, files: (name) => readFileSync(name) }).output;
  if (native.status === 0) assert.ok(build() === native.stdout, `${path} differs with ${flags.join(" ")}`);
  else assert.throws(build, (error) => error instanceof AndorError && native.stderr.includes(error.message.split("\n")[0]));
  return native.status === 0;
}

test("every example gives the native program's bytes in every format", () => {
  const built = EXAMPLES.flatMap((path) => OPTIONS.filter((options) => agree(readFileSync(path), options, path)));
  assert.ok(EXAMPLES.length >= 15 && built.length > 0.9 * EXAMPLES.length * OPTIONS.length, `${built.length}`);
});

test("so do random programs, and text in other scripts", () => {
  const generated = (seed) => output(ANDOR, ["generate", "--nodes", `${20 * seed}`, "--seed", `${seed}`, ...(seed % 2 ? ["--flows"] : [])]);
  const scripts = 'flow A { in -> [Prüfen Ωμέγα] @Łódź -> [注文を確認する 🎉] -> ["שלום עולם"] -> out }';
  for (const source of [scripts, ...Array.from({ length: 12 }, (_, seed) => generated(seed + 1))]) {
    for (const format of FORMATS) assert.ok(agree(source, { format }));
  }
});

test("each mistake in the manual gets the native program's diagnostics", () => {
  const wrong = [...readFileSync("docs/diagnostics.md", "utf8").matchAll(/^```andor,(?!.*import).*\n([^]*?)^```/gm)].map((found) => found[1]);
  assert.ok(wrong.length > 50);
  for (const source of wrong) {
    const native = records(run(ANDOR, ["check", "-", "--message-format", "json"], { input: source }));
    assert.deepEqual(andor.check(source, { path: "<stdin>" }), native);
  }
});

test("format, verify and import agree with it too", async () => {
  assert.equal(andor.format("\ufeffnet  A=[a]\r\n"), "\ufeffnet A = [a]\r\n");
  const models = EXAMPLES.flatMap((path) => ["pnml", "bpmn"].map((format) => run(ANDOR, ["build", path, "--format", format]).stdout));
  for (const model of [...models.filter(Boolean), UNSOUND_BPMN, "<no"]) {
    const found = await andor.verify(model, { path: "<stdin>" });
    const native = records(run(ANDOR, ["verify", "-", "--message-format", "json"], { input: model }));
    assert.deepEqual(found, native.map((record, index) => ({ ...record, file: "<stdin>", report: found[index].report })));
    const imported = run(ANDOR, ["import", "-"], { input: model });
    if (imported.status === 0) assert.equal((await andor.import(model, { path: "-" })).source, imported.stdout);
    else await assert.rejects(andor.import(model), AndorError);
  }
  assert.match((await andor.verify(UNSOUND_BPMN))[0].report, /^unsound/);
});

test("the example in its README prints what it says", () => {
  const [, example, printed] = /```js\n([^]*?\/\/ (.*))\n```/.exec(readFileSync("npm/README.md", "utf8"));
  assert.equal(output(process.execPath, ["--input-type=module", "--eval", example], { cwd: PROJECT }), `${printed}\n`);
});

test("imports come from an object, a map or a callback", () => {
  const source = 'import "../lib/./parts.andor"\nnet A = parts.Part';
  const parts = { "./lib/parts.andor": "net Part = [Pack]" };
  const callback = (path) => (path === "lib/parts.andor" ? andor.format("net Part=[Pack]") : undefined);
  for (const files of [parts, new Map(Object.entries(parts)), callback]) {
    assert.match(andor.build(source, { path: "docs/a.andor", files, format: "json" }).output, /"Pack"/);
  }
  const message = (files) => andor.check(source, { path: "docs/a.andor", files })[0].message;
  assert.match(message({}), /there is no file/);
  assert.match(message(undefined), /the option `files`/);
  assert.match(message(async () => ""), /expected a string or a Uint8Array, and got Promise/);
  assert.match(message(() => assert.fail("the store is down")), /the store is down/);
  assert.equal(andor.check('import "a.andor"', { path: "a.andor", files: {} })[0].code, "import-cycle");
});

test("a call without a result throws, and says why", async () => {
  assert.throws(() => andor.build("net A = B"), (error) => error.diagnostics[0].code === "unknown-net" && /<source>:1:9/.test(error.message));
  assert.throws(() => andor.build("net A = [a]", { format: "png" }), /needs the native/);
  assert.throws(() => andor.build("net A = [a]", { direction: "up" }), /one of `right`, `down`|one of `down`, `right`/);
  assert.throws(() => andor.build("net A = [a]", { formta: "svg" }), /unknown field `formta`/);
  assert.throws(() => andor.build("net A = [a]", { net: "B" }), /it defines `A`/);
  assert.throws(() => andor.build(undefined), TypeError);
  assert.equal(andor.check(new Uint8Array((64 << 20) + 1))[0].code, "limit");
  await assert.rejects(andor.verify("", { timeout: -1 }), /negative/);
});

test("nesting just below the limits needs less than half of Node's stack", () => {
  const folder = folderWith("deep", {
    "inputs.json": JSON.stringify({ DEEP_SOURCES, DEEP_MODELS }),
    "deep.js": `import { load } from "andor";
      import { readFileSync } from "node:fs";
      const [andor, { DEEP_SOURCES, DEEP_MODELS }] = [await load(), JSON.parse(readFileSync("inputs.json"))];
      for (const source of Object.values(DEEP_SOURCES)) {
        andor.format(source);
        andor.build(source, { depth: 1999 });
        for (const format of ${JSON.stringify(FORMATS)}) andor.build(source, { format });
      }
      for (const model of Object.values(DEEP_MODELS)) console.log((await andor.verify(model))[0].verdict, (await andor.import(model)).source.length > 0);`,
  });
  assert.equal(output(process.execPath, ["--stack-size=450", "deep.js"], { cwd: folder }), "sound true\nsound true\n");
  assert.equal(andor.check(TOO_DEEP)[0].code, "limit");
});

test("the compiler goes on after a call that was cut short", () => {
  const script = `import { load } from "andor";
    const andor = await load();
    try { andor.check(${JSON.stringify(DEEP_SOURCES.brackets)}) } catch (error) { console.log(error.name, error.message) }
    console.log(andor.build("net A = [a]").net);`;
  const said = output(process.execPath, ["--stack-size=100", "--input-type=module", "--eval", script], { cwd: PROJECT });
  assert.match(said, /^AndorError andor ran out of stack.*\nA\n$/);
});

test("a module that is missing is named, and can be loaded at the second try", () => {
  const script = `import { load } from "andor";
    await load({ locate: (file) => "absent/" + file }).catch((error) => console.log(error.message));
    console.log((await load({ locate: (file) => "node_modules/andor/wasm/" + file })).build("net A = [a]").net);`;
  assert.match(output(process.execPath, ["--input-type=module", "--eval", script], { cwd: PROJECT }), /^cannot load absent\/source.wasm[^]*\nA\n$/);
});

test("it carries the licence of the font", () => {
  assert.match(readFileSync(join(PROJECT, "node_modules/andor/LICENSE.txt"), "utf8"), /Bitstream Vera/);
});

test("it can be required, its types hold, and the module for pages is at most 1 MB gzipped", () => {
  const folder = folderWith("typed", {
    "old.cjs": 'require("andor").load().then((andor) => console.log(andor.build("net A = [a]").net))',
    "use.ts": `import { load, type Diagnostic } from "andor";
      import plugin from "andor/markdown-it";
      import remarkAndor from "andor/remark";
      import MarkdownIt from "markdown-it";
      import { unified } from "unified";
      import remarkParse from "remark-parse";
      const andor = await load();
      export const found: Diagnostic[] = andor.check("", { files: new Map() });
      // @ts-expect-error
      andor.build("", { format: "png" });
      new MarkdownIt().use(plugin, { failOnError: true });
      unified().use(remarkParse).use(remarkAndor, { failOnError: true });`,
  });
  assert.equal(output(process.execPath, ["old.cjs"], { cwd: folder }), "A\n");
  output(resolve("node_modules/.bin/tsc"), ["--noEmit", "--strict", "--module", "nodenext", "--skipLibCheck", "use.ts"], { cwd: folder });
  const { length } = gzipSync(readFileSync(join(PROJECT, "node_modules/andor/wasm/source.wasm")));
  assert.ok(length <= 1_000_000, `${length} bytes`);
});
