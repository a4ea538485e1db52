#!/usr/bin/env node
// `npx andor`: the native program's command line, with Node.js in place of the operating system.

import { AndorError } from "./error.js";
import { command } from "./instance.js";
import { portable } from "./node/disk.js";
import { thisProcess } from "./node/process.js";

const PAST_A_LIMIT = 1;

try {
  process.exitCode = await command(process.argv.slice(2).map(portable), thisProcess);
} catch (error) {
  if (!(error instanceof AndorError)) throw error;
  console.error(`error: ${error.message}`);
  process.exitCode = PAST_A_LIMIT;
}
