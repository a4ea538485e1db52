// A web server as plain as they come: it knows a few types, and not that of WebAssembly.

import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, normalize } from "node:path";
import { gzipSync } from "node:zlib";

const TYPES = { ".html": "text/html; charset=utf-8", ".js": "text/javascript", ".mjs": "text/javascript", ".css": "text/css" };

/** Serves `folder` at `base`. `requests` collects the paths that were asked for. */
export async function serve(folder, { base = "/", types = {}, isCompressed = false } = {}) {
  const [requests, compressed] = [[], new Map()];
  const server = createServer(async (request, response) => {
    requests.push(request.url);
    const path = normalize(new URL(request.url, "http://127.0.0.1").pathname.replace(/\/$/, "/index.html"));
    const content = path.startsWith(base) && (await readFile(join(folder, path.slice(base.length))).catch(() => undefined));
    if (content && isCompressed) {
      if (!compressed.has(path)) compressed.set(path, gzipSync(content));
      response.setHeader("Content-Encoding", "gzip");
    }
    response.writeHead(content ? 200 : 404, { "Content-Type": { ...TYPES, ...types }[extname(path)] ?? "application/octet-stream" });
    response.end(compressed.get(path) ?? (content || ""));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const close = () => (server.close(), server.closeAllConnections());
  return { address: `http://127.0.0.1:${server.address().port}${base}`, requests, close };
}
