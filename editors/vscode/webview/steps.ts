// The steps of the witness that is being played, each with the places that it changes.
import type { TraceStep, View } from "../src/protocol";
import { element, host } from "./host";

const list = element("steps");
let listed: string | undefined;
let current: Element | undefined;

export function drawSteps({ picture, witness, run }: View): void {
  const steps = (witness && run === undefined && picture?.witness?.steps) || [];
  list.hidden = steps.length === 0;
  const wanted = JSON.stringify(steps);
  if (wanted !== listed) {
    listed = wanted;
    list.replaceChildren(...steps.map(stepButton));
    list.scrollTop = 0;
  }
  const step = witness?.step ?? 0;
  const reached = list.children[step - 1];
  if (reached === current) return;
  current?.removeAttribute("aria-current");
  current = reached;
  reached?.setAttribute("aria-current", "step");
  // The row after it says what comes next.
  for (const row of [list.children[step], reached]) row?.scrollIntoView({ block: "nearest" });
}

function stepButton({ number, firing, changes }: TraceStep, at: number): HTMLElement {
  const button = document.createElement("button");
  for (const text of [number, firing, changes])
    button.appendChild(document.createElement("span")).textContent = text;
  button.addEventListener("click", () => host.postMessage({ type: "step", step: at + 1 }));
  return button;
}
