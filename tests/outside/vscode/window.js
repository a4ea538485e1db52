// Starts code-server, and a browser window on it.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { launch } from "../browser.js";

const TIMEOUT_MS = 90_000;

/** VS Code asks for this closed part of itself, and does without. */
const EXPECTED_COMPLAINT = /^File not found: .*vsda/;

/** The theme comes from a built-in extension, so it shows that VS Code has read its extensions. */
const READY = '.monaco-workbench[class*="theme-defaults"] .explorer-item';

/**
 * @param {string[]} command
 * @param {NodeJS.ProcessEnv} env
 * @param {Record<string, string>} query
 */
async function start(command, env, query) {
  const browser = await launch({ viewport: { width: 1400, height: 500 }, deviceScaleFactor: 1.5, reducedMotion: "reduce" });
  /** @type {string[]} */
  const log = [];
  browser.context.on("console", (message) => log.push(`window: ${message.text()}`));
  browser.context.on("weberror", (event) => log.push(`window: ${event.error().stack}`));

  // In a group of its own, so that its extension host and the language server end with it.
  const server = spawn(process.execPath, command, { env, detached: true, stdio: ["ignore", "pipe", "pipe"] });
  createInterface({ input: server.stderr }).on("line", (line) => EXPECTED_COMPLAINT.test(line) || console.error(line));
  const ended = once(server, "exit");
  /** @type {Promise<string>} */
  const listening = new Promise((resolve, reject) => {
    createInterface({ input: server.stdout })
      .on("close", () => reject(new Error("code-server ended before it listened")))
      .on("line", (line) => {
        log.push(`server: ${line}`);
        const address = /listening on (http:\/\/127\.0\.0\.1:\d+\/)/.exec(line)?.[1];
        if (address) resolve(address);
      });
  });

  async function close() {
    await browser.close();
    if (server.pid && server.exitCode === null) process.kill(-server.pid, "SIGKILL");
    await ended;
  }

  try {
    const [address, page] = await Promise.all([listening, browser.context.newPage()]);
    page.setDefaultTimeout(TIMEOUT_MS);
    await page.goto(`${address}?${new URLSearchParams(query)}`);
    await page.locator(READY).first().waitFor();
    return { page, log, close };
  } catch (error) {
    console.error(log.join("\n"));
    await close();
    throw error;
  }
}

/**
 * On a busy machine, VS Code can come up without any extension, even its own. So it gets a second start.
 * @type {typeof start}
 */
export function openWindow(command, env, query) {
  return start(command, env, query).catch((error) => {
    console.error(`VS Code did not come up, and is started once more: ${error}`);
    return start(command, env, query);
  });
}
