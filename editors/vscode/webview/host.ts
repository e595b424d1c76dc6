import type { Action } from "../src/protocol";

/** What VS Code keeps while the page is hidden, and over a reload. */
interface State {
  boards?: unknown;
  /** Where each divider stands, by its id. */
  shares?: Record<string, number>;
}

declare function acquireVsCodeApi(): {
  postMessage(action: Action): void;
  getState(): State | undefined;
  setState(state: State): void;
};

export const host = acquireVsCodeApi();

export function keep(part: State): void {
  host.setState({ ...host.getState(), ...part });
}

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
