// Which text is open: a draft, an example, a link or a file. The address and the menu follow it.

import { allDrafts, deleteDraft, type Draft, nameOf, readDraft, saveDraft } from "./drafts.js";
import { byId, element, messageOf, notify } from "./dom.js";
import { unpacked } from "./link.js";
import type { Framing } from "./protocol.js";

interface Example {
  name: string;
  title: string;
  text: string;
}

/** The build puts them in. */
declare const EXAMPLES: [Example, ...Example[]];

const BLANK: Example = { name: "new", title: "A new workflow", text: "flow Hello {\n    in -> [Say hello] -> out\n}\n" };
const TIME_FORMAT = { dateStyle: "medium", timeStyle: "short" } as const;

export class Documents {
  readonly #menu = byId<HTMLSelectElement>("documents");
  /** There is none until the open text is edited. */
  #draft?: Draft;
  /** The menu's entry for a text that is no draft. */
  #entry = "link";
  /** Whether the storage refused the last edit. */
  #isUnsaved = false;

  constructor(private readonly show: (text: string, framing: Framing) => void) {
    this.#menu.addEventListener("change", () => this.#choose(this.#menu.value));
    // Another tab may have added a draft.
    window.addEventListener("storage", () => this.#list());
    window.addEventListener("popstate", () => void (this.#mayLeave() && this.follow()));
    window.addEventListener("beforeunload", (event) => this.#isUnsaved && event.preventDefault());
    byId("delete").addEventListener("click", () => this.#delete());
  }

  /** Opens what the address names, or else the latest draft. */
  async follow(): Promise<void> {
    const fragment = new URLSearchParams(location.hash.slice(1));
    const code = fragment.get("source");
    if (code !== null) {
      try {
        const direction = fragment.get("direction") === "right" ? "right" : undefined;
        return this.#open(await unpacked(code), undefined, "link", { net: fragment.get("net") ?? undefined, direction });
      } catch (error) {
        notify(messageOf(error));
      }
    }
    const example = [...EXAMPLES, BLANK].find(({ name }) => name === fragment.get("example"));
    const draft = example ? undefined : (readDraft(history.state?.draft) ?? allDrafts()[0]);
    const { name, text } = example ?? EXAMPLES[0];
    this.#open(draft?.text ?? text, draft, `example:${name}`);
  }

  /** No address can lead back to a file, so its text is a draft from the start. */
  openFile(text: string): void {
    if (!this.#mayLeave()) return;
    history.pushState(null, "", location.pathname + location.search);
    this.#open(text, allDrafts().find((draft) => draft.text === text), "link");
    this.save(text);
  }

  save(text: string): void {
    const before = this.#draft;
    try {
      this.#draft = saveDraft(text, before);
    } catch {
      this.#isUnsaved = true;
      return notify("This browser's storage is full or turned off, so a reload would lose the text. Download it, or delete a draft.");
    }
    this.#isUnsaved = false;
    if (this.#draft.id !== before?.id || history.state?.draft !== before.id || location.hash) {
      history.replaceState({ draft: this.#draft.id }, "", location.pathname + location.search);
    }
    if (this.#draft.id !== before?.id || nameOf(text) !== nameOf(before.text)) this.#list();
  }

  #mayLeave(): boolean {
    return !this.#isUnsaved || confirm("This text could not be stored. Leave it all the same?");
  }

  #open(text: string, draft: Draft | undefined, entry: string, framing: Framing = {}): void {
    [this.#draft, this.#entry, this.#isUnsaved] = [draft, entry, false];
    this.show(text, framing);
    this.#list();
  }

  #choose(entry: string): void {
    const [kind, name = ""] = entry.split(":");
    if (!this.#mayLeave()) return this.#list();
    notify("");
    if (kind === "draft") history.pushState({ draft: name }, "", location.pathname + location.search);
    else history.pushState(null, "", `#example=${name}`);
    void this.follow();
  }

  #delete(): void {
    if (!this.#draft || !confirm(`Delete the draft "${nameOf(this.#draft.text)}"?`)) return;
    deleteDraft(this.#draft);
    this.#menu.focus();
    void this.follow();
  }

  #list(): void {
    const group = (label: string, options: HTMLOptionElement[]) =>
      options.length > 0 ? [Object.assign(element("optgroup", "", ...options), { label })] : [];
    const drafts = allDrafts().map(({ id, text, time }) => new Option(`${nameOf(text)}, ${new Date(time).toLocaleString(undefined, TIME_FORMAT)}`, `draft:${id}`));
    const examples = [...EXAMPLES, BLANK].map(({ name, title }) => new Option(title, `example:${name}`));
    const current = this.#draft ? `draft:${this.#draft.id}` : this.#entry;
    const link = current === "link" ? [new Option("From a link", "link")] : [];
    this.#menu.replaceChildren(...link, ...group("Your drafts", drafts), ...group("Examples", examples));
    this.#menu.value = current;
    byId("delete").hidden = !this.#draft;
  }
}
