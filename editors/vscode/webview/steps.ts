// The steps of the witness that is being played, each with the places that it changes.
import type { TraceStep, View } from "../src/protocol";
import { element, host, withCode } from "./host";

const list = element("steps");
let listed: string | undefined;
let current: Element | undefined;

export function drawSteps({ picture, witness, run }: View): void {
  const shown = witness && run === undefined ? picture?.witness : undefined;
  const [steps, upshot] = [shown?.steps ?? [], shown?.upshot ?? ""];
  list.hidden = steps.length === 0;
  const wanted = JSON.stringify([steps, upshot]);
  if (wanted !== listed) {
    listed = wanted;
    const end = row("p", ["end"]);
    end.appendChild(document.createElement("span")).append(...withCode(upshot));
    list.replaceChildren(...steps.map(stepButton), end);
    list.scrollTop = 0;
  }
  const step = witness?.step ?? 0;
  const reached = list.children[step - 1];
  if (reached === current) return;
  current?.removeAttribute("aria-current");
  current = reached;
  reached?.setAttribute("aria-current", "step");
  // The row after it says what comes next, or how it ends.
  for (const next of [list.children[step], reached]) next?.scrollIntoView({ block: "nearest" });
}

function stepButton({ number, firing, changes }: TraceStep, at: number): HTMLElement {
  const button = row("button", [number, firing, changes]);
  button.addEventListener("click", () => host.postMessage({ type: "step", step: at + 1 }));
  return button;
}

function row(tag: string, cells: string[]): HTMLElement {
  const made = document.createElement(tag);
  for (const text of cells) made.appendChild(document.createElement("span")).textContent = text;
  return made;
}
