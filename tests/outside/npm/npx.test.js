// `npx andor`, beside the native program.

import assert from "node:assert/strict";
import { chmodSync, cpSync, linkSync, lstatSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { UNSOUND_BPMN } from "../inputs.js";
import { ANDOR, folderWith, output, PROJECT, run } from "./project.js";

const CLI = join(PROJECT, "node_modules/.bin/andor");
const UNTIDY = "net   A=[a]";

function inputsIn(name) {
  const folder = folderWith(name, {
    "wrong.andor": "flow A { in -> [é] -> [b] -> out; [é] -> [c] -> out }",
    "imports.andor": 'import "examples"\nimport "absent.andor"\nimport "/dev/null"\nimport "link/it.andor"',
    "untidy/a.andor": UNTIDY,
    "untidy/.hidden/a.andor": UNTIDY,
    "untidy/twin.andor": UNTIDY,
    "untidy/page.md": `> \`\`\`andor\n> ${UNTIDY}\n> \`\`\`\n`,
    "read-only.svg": "old",
    "models/unsound.bpmn": UNSOUND_BPMN,
    "models/order.pnml": output(ANDOR, ["build", "examples/order.andor", "--format", "pnml"]),
  });
  cpSync("examples", join(folder, "examples"), { recursive: true });
  chmodSync(join(folder, "untidy/a.andor"), 0o640);
  chmodSync(join(folder, "read-only.svg"), 0o444);
  linkSync(join(folder, "untidy/twin.andor"), join(folder, "twin.txt"));
  symlinkSync("examples/onboarding", join(folder, "link"));
  symlinkSync("examples/onboarding/onboarding.andor", join(folder, "linked.andor"));
  symlinkSync("target.svg", join(folder, "dangling.svg"));
  return folder;
}

function contents(folder) {
  return readdirSync(folder, { recursive: true }).sort().map((name) => {
    const found = lstatSync(join(folder, name));
    return [name, found.mode, found.isFile() && readFileSync(join(folder, name), "utf8")];
  });
}

const COMMANDS = `
0 --version
0 check --help
2 check
2 chekc a
0 check examples linked.andor
1 check . --markdown --message-format json
1 check wrong.andor imports.andor
2 check absent.andor examples --message-format short
0 build - --format json
0 build examples/webshop.andor -o shop.svg --direction right --roles tags
0 build examples/repair.andor -o repair.bpmn --engine camunda8
0 build examples/patterns.andor -o dangling.svg
0 build examples/order.andor -o /dev/null
1 build wrong.andor -o shop.svg
1 build examples/order.andor --max-size 3 -o order.json
2 build examples/order.andor --net Absent
2 build examples/order.andor -o read-only.svg
2 build examples/order.andor -o absent/a.svg
2 build examples/order.andor -o examples/order.andor --format svg
2 build examples -o a.svg
1 fmt --check untidy
0 fmt untidy --markdown
0 fmt -
1 verify models repair.bpmn
0 verify models/order.pnml --require sub-sound --cases 2 --timeout 30 --message-format json
1 verify models/unsound.bpmn --draw run.svg
2 verify absent.pnml
0 import models/order.pnml --as flow -o order.andor
0 import repair.bpmn
1 import models/unsound.bpmn
0 info examples/grant.andor
0 explain unsound-flow`;

test("each command says, writes and returns what the native program does", () => {
  const folders = [inputsIn("native"), inputsIn("npx")];
  for (const [status, ...words] of COMMANDS.trim().split("\n").map((line) => line.split(" "))) {
    const input = words.includes("-") ? UNTIDY : undefined;
    const [native, ours] = [ANDOR, CLI].map((program, index) => run(program, words, { cwd: folders[index], input }));
    assert.equal(native.status, Number(status), `${words.join(" ")}: ${native.stderr}`);
    assert.deepEqual(ours, native, words.join(" "));
  }
  assert.deepEqual(contents(folders[1]), contents(folders[0]));
  assert.equal(readFileSync(join(folders[1], "twin.txt"), "utf8"), "net A = [a]\n");
});

test("npx finds it, and it draws every example as the native program does", () => {
  const cwd = inputsIn("examples");
  const draw = (name) => ["build", join("examples", name), "--format", "svg"];
  assert.equal(output("npx", ["--no", "andor", ...draw("webshop.andor")], { cwd }), readFileSync("docs/images/webshop.svg", "utf8"));
  for (const name of readdirSync("examples", { recursive: true }).filter((name) => name.endsWith(".andor"))) {
    assert.equal(output(CLI, draw(name), { cwd }), output(ANDOR, draw(name)));
  }
});

test("it says what needs the native program", () => {
  for (const line of ["watch a.andor", "lsp", "generate --nodes 5", "completions bash", "help watch", "build a.andor -o a.png"]) {
    const { status, stderr } = run(CLI, line.split(" "), { cwd: PROJECT });
    assert.equal(status, 2);
    assert.match(stderr, /needs the native andor program/);
  }
});

test("a slow reader gets all, and a closed pipe ends it without a word", () => {
  const cwd = folderWith("pipes", { "large.andor": output(ANDOR, ["generate", "--nodes", "5000"]) });
  const piped = (reader) => run("bash", ["-c", `set -o pipefail; "$0" build large.andor | ${reader}`, CLI], { cwd });
  assert.deepEqual(piped("head -c 7"), { status: 0, stdout: "digraph", stderr: "" });
  assert.ok(piped("(sleep 1; cat)").stdout === output(ANDOR, ["build", "large.andor"], { cwd }));
});

test("a search keeps to its timeout", () => {
  const input = output(ANDOR, ["build", "-", "--format", "pnml"], { input: output(ANDOR, ["generate", "--nodes", "50000"]) });
  const { status, stdout } = run(CLI, ["verify", "-", "--timeout", "0"], { input });
  assert.deepEqual([status, /undecided/.test(stdout)], [3, true]);
});
