// Where models come from: the page itself, an editor, the playground, or `andor watch`.

/** @import { Host, Report } from "./model.js" */

const RETRY_MS = 1000;

/** Whether this is the playground's picture. */
export const isFramed = location.hash === "#framed";

/** @param {(report: Report) => void} show @returns {Host} */
export function connect(show) {
  const embedded = document.getElementById("model")?.textContent;
  if (embedded) {
    show({ model: JSON.parse(embedded), nets: [], errors: [] });
    return {};
  }
  if (isFramed) return connectToEditor(parentPage(), show);
  return window.acquireVsCodeApi ? connectToEditor(window.acquireVsCodeApi(), show) : connectToWatch(show);
}

/** The playground, which speaks as an editor does. */
function parentPage() {
  const postMessage = (/** @type {object} */ message) => parent.postMessage(message, "*");
  // The page around a frame learns nothing of a file that is dragged over it.
  window.addEventListener("dragenter", ({ dataTransfer }) => dataTransfer?.types.includes("Files") && postMessage({ type: "drag" }));
  new MutationObserver(() => postMessage({ type: "style", style: document.body.dataset.style })).observe(document.body, { attributeFilter: ["data-style"] });
  return { postMessage, setState() {} };
}

/** @param {ReturnType<NonNullable<Window["acquireVsCodeApi"]>>} editor @param {(report: Report) => void} show @returns {Host} */
function connectToEditor(editor, show) {
  window.addEventListener("message", (/** @type {MessageEvent<Report>} */ { data }) => {
    if (!Array.isArray(data?.errors)) return;
    editor.setState({ source: data.source });
    show(data);
  });
  editor.postMessage({ type: "ready" });
  return {
    pick: (net) => editor.postMessage({ type: "pick", net }),
    locate: (path) => editor.postMessage({ type: "locate", path }),
  };
}

/** @param {(report: Report) => void} show @returns {Host} */
function connectToWatch(show) {
  let [version, net] = ["", ""];
  let asking = new AbortController();

  /** The next report. The server holds its answer back until there is one. @returns {Promise<Report | undefined>} */
  async function ask() {
    asking = new AbortController();
    try {
      const response = await fetch(`report?${new URLSearchParams({ version, net })}`, { signal: asking.signal });
      if (response.status === 204) return undefined;
      const report = await response.json();
      version = response.headers.get("Andor-Version") ?? "";
      return report;
    } catch {
      if (asking.signal.aborted) return undefined;
      version = "";
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      const help = "start it again on the same `--port`, and this page carries on";
      return { model: null, nets: [], errors: [{ message: "`andor watch` has stopped", help }] };
    }
  }

  async function follow() {
    // A browser has only a few connections for each server, so a hidden tab gives its own up.
    while (document.hidden) await new Promise((resolve) => document.addEventListener("visibilitychange", resolve, { once: true }));
    const report = await ask();
    void follow();
    if (report) show(report);
  }

  document.addEventListener("visibilitychange", () => document.hidden && asking.abort());
  void follow();
  return {
    pick(name) {
      net = name;
      asking.abort();
    },
  };
}
