// Writes LICENSE.txt: andor's licences, and those of the packages that the bundle holds.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";

/** @type {{ inputs: Record<string, unknown> }} */
const { inputs } = JSON.parse(readFileSync("dist/meta.json", "utf8"));
const packages = Object.keys(inputs).flatMap((input) => input.match(/^.*node_modules\/[^/]+/) ?? []);

/** @param {string} folder */
function licences(folder) {
  const names = readdirSync(folder).filter((name) => /^licen[cs]e/i.test(name));
  if (names.length === 0) throw new Error(`${folder} has no licence file`);
  return names.map((name) => readFileSync(`${folder}/${name}`, "utf8")).join("\n");
}

const bundled = [...new Set(packages)].map((folder) => `=== ${folder.split("/").pop()}\n\n${licences(folder)}`);
writeFileSync("LICENSE.txt", [`=== andor, under either licence\n\n${licences("../..")}`, ...bundled].join("\n"));
