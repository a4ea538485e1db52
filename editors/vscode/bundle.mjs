// Writes dist/ and LICENSE.txt. The npm package must have been built, and ANDOR names the program that goes inside.

import { copyFileSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { licencesOf } from "../../release/licences.js";

const program = process.env.ANDOR;
if (!program) throw new Error("ANDOR is not set. `release/build vsix` packages the extension");

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
copyFileSync(program, process.platform === "win32" ? "dist/andor.exe" : "dist/andor");
copyFileSync("../../npm/wasm/source.wasm", "dist/source.wasm");
const { metafile } = await build({
  entryPoints: ["src/extension.ts"],
  outfile: "dist/extension.js",
  bundle: true,
  platform: "node",
  target: "node20",
  external: ["vscode"],
  metafile: true,
  // The package looks for its module by this only if it is not handed one.
  define: { "import.meta.url": "undefined" },
  logLevel: "warning",
});
writeFileSync("LICENSE.txt", licencesOf(metafile));
