import type { Action } from "../src/protocol";

declare function acquireVsCodeApi(): { postMessage(action: Action): void };

export const host = acquireVsCodeApi();

export function element(id: string): HTMLElement {
  return document.getElementById(id) as HTMLElement;
}

/** Messages have names in backticks. */
export function withCode(message: string): Node[] {
  return message.split("`").map((part, at) => {
    const piece = document.createElement(at % 2 ? "code" : "span");
    piece.textContent = part;
    return piece;
  });
}

/** Shows a message in an element, or with none, hides it. */
export function say(id: string, message: string | null | undefined): void {
  element(id).replaceChildren(...withCode(message ?? ""));
  element(id).hidden = !message;
}
