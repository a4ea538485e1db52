// Usage: build.js FOLDER   Writes the playground there. The npm package must have been built.

import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { sourceModule } from "../npm/dist/instance.js";
import { licencesOf } from "../release/licences.js";

/** In the order of the menu. Each stands alone, since the playground has one file. */
const EXAMPLES = {
  webshop: "Web shop: roles and a deadline",
  repair: "Repair: events and a part",
  grant: "Grant: outcomes of a part",
  loan: "Loan: a Petri net in blocks",
  "nets/print-shop": "Print shop: a shared machine",
};

const folder = process.argv[2];
if (!folder) throw new Error("usage: build.js FOLDER");
mkdirSync(folder, { recursive: true });

const examples = Object.entries(EXAMPLES).map(([path, title]) => ({
  name: path.replace(/.*\//, ""),
  title,
  text: readFileSync(`examples/${path}.andor`, "utf8"),
}));
const { metafile } = await build({
  entryPoints: ["playground/src/main.ts", "playground/src/worker.ts", "playground/style.css"],
  entryNames: "[name]",
  outdir: folder,
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
  metafile: true,
  define: { EXAMPLES: JSON.stringify(examples) },
  logLevel: "warning",
});
writeFileSync(join(folder, "licences.txt"), licencesOf(metafile));
copyFileSync("playground/index.html", join(folder, "index.html"));
for (const name of ["source", "tools"]) copyFileSync(`npm/wasm/${name}.wasm`, join(folder, `${name}.wasm`));

sourceModule.startAtOnce();
/** @type {{ html: string }} */
const viewer = sourceModule.call("andor/previewPage", "", {});
writeFileSync(join(folder, "viewer.html"), viewer.html);
