// What is shown below the net: the graph of markings, the runs, or a process.
import type { RunList, View } from "../src/protocol";
import { READABLE } from "./camera";
import { element, host, say, withCode } from "./host";
import { Pane } from "./pane";

export const detail = new Pane(element("detail-canvas"), READABLE);
let listed: string | undefined;
let shown: View | undefined;

export function drawDetail(view: View): void {
  const { graph, process, runs, run } = view;
  const svgOf = (view?: View): string | undefined => view?.graph?.svg ?? view?.process;
  const hasChanged = svgOf(view) !== svgOf(shown) || view.detail !== shown?.detail;
  shown = view;
  element("detail").hidden = element("divider").hidden = !view.detail;
  say("detail-notice", graph && (graph.notice ?? "Click a marking to put the net in it."));
  listRuns(runs);
  element("runs")
    .querySelectorAll("button")
    .forEach((button, at) => button.setAttribute("aria-pressed", String(at === run)));
  detail.show(graph?.svg ?? process, `${view.detail} ${view.subject}`, () => {
    graph?.markings.forEach(({ label, fired }, index) => {
      if (fired)
        detail.makeButton(index, `marking ${label}`, () => ({
          type: "jump",
          fired: shown?.graph?.markings[index]?.fired ?? fired,
        }));
    });
  });
  // A process grows at its last event.
  const current = [...detail.canvas.querySelectorAll<SVGGElement>(".current, .transition")].at(-1);
  if (current && hasChanged) detail.follow(current);
}

function listRuns(list: RunList | undefined): void {
  element("runs").hidden = element("runs-divider").hidden = !list;
  if (!list || JSON.stringify(list) === listed) return;
  listed = JSON.stringify(list);
  const line = (tag: string, text: string): HTMLElement => {
    const made = document.createElement(tag);
    made.append(...withCode(text));
    return made;
  };
  const buttons = list.runs.map(({ title, facts }, run) => {
    const button = line("button", `Run ${run + 1}: ${title}`);
    button.append(line("small", facts));
    button.addEventListener("click", () => host.postMessage({ type: "play", run }));
    return button;
  });
  const paragraphs = (lines: string[]): HTMLElement[] => lines.map((text) => line("p", text));
  element("runs").replaceChildren(...paragraphs(list.above), ...buttons, ...paragraphs(list.below));
}
