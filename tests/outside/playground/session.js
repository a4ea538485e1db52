// The playground, from a plain web server and in a browser profile of its own.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { launch } from "../browser.js";
import { serve } from "../serve.js";

class Playground {
  constructor(page, address) {
    this.page = page;
    this.address = address;
    this.viewer = page.frameLocator("#picture");
  }

  node(label) {
    return this.viewer.locator(".item", { hasText: label }).last();
  }

  says(text, id = "status") {
    return this.page.locator(`#${id}`, { hasText: text }).waitFor();
  }

  press(name) {
    return this.page.getByRole("button", { name, exact: true }).click();
  }

  /** In place of the whole text. */
  async paste(text) {
    await this.page.locator(".cm-content").focus();
    await this.page.keyboard.press("Control+a");
    await this.page.locator(".cm-content").evaluate((content, text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      content.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
    }, text);
  }

  async drop(name, content) {
    const dataTransfer = await this.page.evaluateHandle(([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    }, [name, [...Buffer.from(content)]]);
    await this.page.dispatchEvent(".cm-content", "dragover", { dataTransfer });
    await this.page.locator("#drop").dispatchEvent("drop", { dataTransfer });
  }

  async download(format) {
    const [file] = await Promise.all([this.page.waitForEvent("download"), this.page.locator(`[data-format="${format}"]`).click()]);
    return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
  }

  async text() {
    return String((await this.download("andor")).bytes);
  }

  shoot(name) {
    return this.page.screenshot({ path: `target/screenshots/playground-${name}.png` });
  }
}

/** A test that starts with the first example compiled, and fails at any error in the console or request to another host. */
export function inPlayground(name, body, options = {}) {
  test(name, async () => {
    const [server, browser] = [await serve("target/dist/playground", { base: "/some/folder/" }), await launch(options)];
    const open = async (address = server.address) => {
      const playground = new Playground(await browser.context.newPage(), server.address);
      await playground.page.goto(address);
      return playground;
    };
    const playground = await open();
    try {
      await playground.says("Every case can finish");
      await body(playground, { open, server });
      assert.deepEqual([browser.errors, browser.blocked], [[], []]);
    } catch (error) {
      await playground.shoot("failure");
      throw error;
    } finally {
      await browser.close();
      server.close();
    }
  });
}
