// A text in the fragment of a link: UTF-8, in the zlib format, in Base64 for URLs. Old links must keep working.

import { LONGEST_TEXT, TOO_LONG } from "./editor.js";

export async function packed(text: string): Promise<string> {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export async function unpacked(code: string): Promise<string> {
  let text = "";
  try {
    const bytes = Uint8Array.from(atob(code.replaceAll("-", "+").replaceAll("_", "/")), (letter) => letter.charCodeAt(0));
    const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(new TextDecoderStream()).getReader();
    // A short link can unpack to a thousand times its length.
    while (text.length <= LONGEST_TEXT) {
      const { done, value } = await reader.read();
      if (done) return text;
      text += value;
    }
    await reader.cancel();
  } catch {
    throw new Error("This link is damaged. Was its end cut off?");
  }
  throw new Error(TOO_LONG);
}
