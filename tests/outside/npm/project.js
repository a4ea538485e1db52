// The folder in which the tarball is installed.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

export const PROJECT = process.env.PROJECT ?? assert.fail("PROJECT is not set");
export const ANDOR = resolve(process.env.ANDOR ?? assert.fail("ANDOR is not set"));

/** Imports a package as code in the project would. */
export const installed = (name) => import(pathToFileURL(createRequire(join(PROJECT, "index.js")).resolve(name)));

/** Writes files into a folder of the project, and returns that. */
export function folderWith(name, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(PROJECT, name, path)), { recursive: true });
    writeFileSync(join(PROJECT, name, path), content);
  }
  return join(PROJECT, name);
}

export function run(program, words, options = {}) {
  const { status, stdout, stderr, error } = spawnSync(program, words, { encoding: "utf8", maxBuffer: 1 << 30, ...options });
  assert.ifError(error);
  return { status, stdout, stderr };
}

/** What a program wrote, which must have succeeded. */
export function output(program, words, options) {
  const { status, stdout, stderr } = run(program, words, options);
  assert.equal(status, 0, stdout + stderr);
  return stdout;
}

/** A program of the site generators. */
export const tool = (name) => resolve("tests/outside/npm/node_modules/.bin", name);
