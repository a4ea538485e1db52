// What people have typed, in the browser's storage. Each text that is edited becomes a draft of its own,
// so that opening another never costs one.

const PREFIX = "andor-draft:";

export interface Draft {
  id: string;
  text: string;
  /** When it was last edited, in milliseconds. */
  time: number;
}

export function readDraft(id: string): Draft | undefined {
  try {
    const { text, time } = JSON.parse(localStorage.getItem(PREFIX + id) ?? "");
    return typeof text === "string" ? { id, text, time: Number(time) } : undefined;
  } catch {
    return undefined;
  }
}

/** The latest first. None if the browser allows no storage. */
export function allDrafts(): Draft[] {
  try {
    const ids = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
    return ids.flatMap((key) => readDraft(key.slice(PREFIX.length)) ?? []).sort((a, b) => b.time - a.time);
  } catch {
    return [];
  }
}

/**
 * Stores `text` in place of `previous`, or beside it if another tab has changed that since.
 * It throws if the storage is full or forbidden.
 */
export function saveDraft(text: string, previous?: Draft): Draft {
  const time = Date.now();
  const isOurs = previous && readDraft(previous.id)?.text === previous.text;
  const id = isOurs ? previous.id : `${time}-${Math.random().toString(36).slice(2)}`;
  localStorage.setItem(PREFIX + id, JSON.stringify({ text, time }));
  return { id, text, time };
}

export function deleteDraft({ id }: Draft): void {
  localStorage.removeItem(PREFIX + id);
}

/** The name of the first net, as a guess that needs no compiler. */
export function nameOf(text: string): string {
  return /^[ \t]*(?:flow|and|or|mixed|net)[ \t]+([\p{L}\p{N}_]{1,40})/mu.exec(text)?.[1] ?? "Workflow";
}
