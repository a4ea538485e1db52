// The licences that must go with a release file. Run from the root of the project, it prints those of the program.

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** @param {string} folder @param {boolean} recursive A crate may hold the work of others further down, as the font's does. */
function textsIn(folder, recursive = false) {
  const files = readdirSync(folder, { withFileTypes: true, recursive }).filter((entry) => entry.isFile() && /^(licen[cs]e|copying)/i.test(entry.name));
  return files.map(({ parentPath, name }) => readFileSync(join(parentPath, name), "utf8").trim());
}

/** The crates that are compiled into andor on any platform. */
function crates() {
  const options = /** @type {const} */ ({ cwd: ROOT, encoding: "utf8", maxBuffer: 1 << 26 });
  const tree = execFileSync("cargo", "tree --locked --all-features --target all --edges normal,no-proc-macro --prefix none".split(" "), options);
  const linked = new Set(tree.split("\n").map((line) => line.split(" ").slice(0, 2).join(" ")));
  /** @type {{ packages: { name: string, version: string, license: string, source: string | null, manifest_path: string }[] }} */
  const { packages } = JSON.parse(execFileSync("cargo", "metadata --locked --all-features --format-version 1".split(" "), options));
  return packages
    .filter(({ name, version, source }) => source && linked.has(`${name} v${version}`))
    .map(({ name, license, manifest_path }) => ({ name: `${name} (${license})`, texts: textsIn(dirname(manifest_path), true) }));
}

/**
 * Those of andor, of its crates, and of the npm packages in a bundle. A text that several share stands once.
 * @param {{ inputs: Record<string, unknown> }} bundle What esbuild says about it.
 */
export function licencesOf({ inputs }) {
  const folders = new Set(Object.keys(inputs).flatMap((input) => input.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []));
  const packages = [...folders].map((folder) => ({ name: folder.replace(/.*node_modules\//, ""), texts: textsIn(folder) }));
  const bare = packages.find(({ texts }) => texts.length === 0);
  if (bare) throw new Error(`${bare.name} has no licence file`);
  /** @type {Map<string, string[]>} */
  const holders = new Map();
  for (const { name, texts } of [{ name: "andor, under either licence", texts: textsIn(ROOT) }, ...packages, ...crates()]) {
    for (const text of texts.length > 0 ? texts : ["These crates name their licence, and ship no text of it."]) {
      holders.set(text, [...(holders.get(text) ?? []), name]);
    }
  }
  return [...holders].map(([text, names]) => `=== ${names.join(", ")}\n\n${text}\n`).join("\n");
}

if (process.argv[1] === fileURLToPath(import.meta.url)) process.stdout.write(licencesOf({ inputs: {} }));
