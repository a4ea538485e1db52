// The errors of the file, over its last good picture.

/** @import { Problem } from "./model.js" */
import { htmlElement, paragraph, part } from "./dom.js";

/** @param {Problem[]} errors */
export function showErrors(errors) {
  const entries = errors.map(({ message, help, file, line, column }) => {
    const entry = htmlElement("div", "", paragraph("message", message));
    if (help) entry.append(paragraph("help", help));
    if (file) entry.append(htmlElement("p", "where", `${file}:${line}:${column}`));
    return entry;
  });
  part("errors").replaceChildren(...entries);
  part("errors").hidden = errors.length === 0;
  part("screen").classList.toggle("stale", errors.length > 0);
}
