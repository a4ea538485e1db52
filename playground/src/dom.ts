// Small helpers for the page. Nothing here, or anywhere in the playground, parses text as HTML.

import { Stopped } from "./compiler.js";

export function byId<Found extends HTMLElement = HTMLElement>(id: string): Found {
  return document.getElementById(id) as Found;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, className: string, ...children: (Node | string)[]) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

export function button(className: string, action: () => void, ...children: (Node | string)[]): HTMLButtonElement {
  const made = element("button", className, ...children);
  made.addEventListener("click", action);
  return made;
}

/** A message of the compiler, which puts code in backticks. */
export function withCode(text: string): (Node | string)[] {
  return text.split(/`([^`]+)`/).map((piece, index) => (index % 2 ? element("code", "", piece) : piece));
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** Says why something did not happen, until the next edit. */
export function notify(message: string): void {
  byId("notice").replaceChildren(...withCode(message));
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Runs what a user asked for, and shows why if it fails. */
export function attempt(action: () => Promise<unknown>): void {
  notify("");
  action().catch((error) => error instanceof Stopped || notify(messageOf(error)));
}
