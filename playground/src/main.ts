// Connects the editor, the compiler, the picture and the controls.

import { EditorView, keymap } from "@codemirror/view";
import { assistance, format } from "./assist.js";
import { Compiler } from "./compiler.js";
import { Documents } from "./documents.js";
import { attempt, byId, notify } from "./dom.js";
import { download } from "./download.js";
import { stateOf } from "./editor.js";
import { openFile } from "./files.js";
import { packed } from "./link.js";
import { Live } from "./live.js";
import { Picture } from "./picture.js";
import { offsetAt } from "./positions.js";
import { Problems } from "./problems.js";
import type { Framing, Range } from "./protocol.js";

const compiler = new Compiler("source");
const view = new EditorView({ parent: byId("editor") });
const problems = new Problems(view);
const picture = new Picture((message) => {
  if (message.type === "drag") byId("drop").hidden = false;
  if (message.type === "locate") attempt(() => showInText(message.path));
  if (message.type === "pick") frame({ ...live.framing, net: message.net });
});
const live = new Live(view, compiler, problems, picture);
const across = byId<HTMLInputElement>("across");
const text = () => view.state.doc.toString();
const tidy = () => attempt(() => format(view, compiler));

const behaviour = [
  assistance(compiler),
  keymap.of([
    { key: "Shift-Alt-f", run: () => (tidy(), true) },
    { key: "Mod-.", run: () => (problems.fixNearest(), true) },
  ]),
  EditorView.updateListener.of(({ docChanged }) => {
    if (!docChanged) return;
    notify("");
    documents.save(text());
    void live.refresh();
  }),
];

const documents = new Documents((opened, framing) => {
  view.setState(stateOf(opened, behaviour));
  problems.show([]);
  picture.startAnew();
  frame(framing);
});

function frame(framing: Framing): void {
  live.framing = framing;
  across.checked = framing.direction === "right";
  void live.refresh();
}

async function showInText(path: string[]): Promise<void> {
  const { doc } = view.state;
  const found = await compiler.ask<{ range: Range } | null>("andor/locate", text(), { net: live.framing.net, path });
  if (!found || view.state.doc !== doc) return;
  view.dispatch({ selection: { anchor: offsetAt(doc, found.range.start), head: offsetAt(doc, found.range.end) }, scrollIntoView: true });
}

async function share(): Promise<void> {
  const address = byId<HTMLInputElement>("address");
  const fields = Object.entries({ ...live.framing, source: await packed(text()) }).filter(([, value]) => value !== undefined);
  address.value = new URL(`#${new URLSearchParams(fields)}`, location.href).href;
  byId("copied").textContent = "Copy it from here.";
  byId<HTMLDialogElement>("link").showModal();
  address.focus();
  address.select();
  // A page without HTTPS has no clipboard.
  await navigator.clipboard?.writeText(address.value).then(
    () => (byId("copied").textContent = "It is on your clipboard."),
    () => undefined,
  );
}

function take(file: File | undefined): void {
  if (file) attempt(() => openFile(file, (source) => documents.openFile(source)));
}

const chooser = byId<HTMLInputElement>("file");
const buttons = {
  open: () => chooser.click(),
  format: tidy,
  syntax: () => byId<HTMLDialogElement>("help").showModal(),
  share: () => attempt(share),
  stop: () => compiler.stop(),
};
for (const [id, action] of Object.entries(buttons)) byId(id).addEventListener("click", action);
for (const button of byId("downloads").querySelectorAll("button")) {
  button.addEventListener("click", () => attempt(() => download(button.dataset.format ?? "", text(), { ...live.framing, style: picture.style }, compiler)));
}
const tabs = document.querySelectorAll<HTMLElement>("nav button");
for (const tab of tabs) {
  tab.addEventListener("click", () => {
    document.body.dataset.pane = tab.dataset.pane;
    for (const other of tabs) other.setAttribute("aria-pressed", String(other === tab));
  });
}

across.addEventListener("change", () => frame({ ...live.framing, direction: across.checked ? "right" : undefined }));
chooser.addEventListener("change", () => {
  take(chooser.files?.[0]);
  chooser.value = "";
});
// On the way down, before the editor can paste the file's content.
for (const type of ["dragover", "drop"] as const) {
  const onFile = (event: DragEvent) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    byId("drop").hidden = type === "drop";
    if (type === "drop") take(event.dataTransfer.files[0]);
  };
  window.addEventListener(type, onFile, { capture: true });
}
for (const type of ["dragleave", "pointermove"]) byId("drop").addEventListener(type, () => (byId("drop").hidden = true));

void documents.follow();
