// Shows what the extension sends, and tells it what the user does.
import type { Action, Command, Picture, View } from "../src/protocol";
import { Camera } from "./camera";

declare function acquireVsCodeApi(): { postMessage(action: Action): void };

const ZOOM = 1.25;
const PAN = 60;
const MOST_FIRINGS_SHOWN = 30;

const host = acquireVsCodeApi();
const canvas = element("canvas");
const camera = new Camera(canvas);
let shown: View | undefined;

function element(id: string): HTMLElement {
  return document.getElementById(id) as HTMLElement;
}

const send = (type: Command) => (): void => host.postMessage({ type });
const controls: [button: string, key: string, run: () => void][] = [
  ["undo", "u", send("undo")],
  ["reset", "r", send("reset")],
  ["process", "p", send("process")],
  ["next", "n", send("next")],
  ["end", "e", send("end")],
  ["save", "", send("save")],
  ["zoom-in", "+", () => camera.zoom(ZOOM)],
  ["zoom-out", "-", () => camera.zoom(1 / ZOOM)],
  ["fit", "0", () => camera.fit()],
  ["", "arrowleft", () => camera.pan(-PAN, 0)],
  ["", "arrowright", () => camera.pan(PAN, 0)],
  ["", "arrowup", () => camera.pan(0, -PAN)],
  ["", "arrowdown", () => camera.pan(0, PAN)],
];
for (const [button, , run] of controls) if (button) element(button).addEventListener("click", run);

addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  controls.find(([, key]) => key === event.key.toLowerCase())?.[2]();
});
addEventListener("message", ({ data }: MessageEvent<View>) => render(data));
send("ready")();

function render(view: View): void {
  const { witness, fired, notices } = view;
  element("notice").replaceChildren(...withCode(notices.join(" ")));
  element("notice").hidden = notices.length === 0;
  element("witness").hidden = !witness;
  element("witness-text").replaceChildren(...withCode(witness?.message ?? ""));
  element("witness-step").textContent = witness?.steps ? `${witness.step} of ${witness.steps}` : "";
  for (const id of ["next", "end"]) element(id).hidden = witness?.step === witness?.steps;
  const outcome = view.picture?.outcome;
  element("outcome").replaceChildren(...withCode(outcome ?? ""));
  element("outcome").hidden = !outcome;
  element("undo").toggleAttribute("disabled", fired.length === 0);
  element("process").setAttribute("aria-pressed", String(view.process !== undefined));
  element("legend").hidden = view.process !== undefined;
  element("fired").textContent = describeFirings(view);
  draw(view);
  shown = view;
}

/** Messages have names in backticks. */
function withCode(message: string): Node[] {
  return message.split("`").map((part, at) => {
    const piece = document.createElement(at % 2 ? "code" : "span");
    piece.textContent = part;
    return piece;
  });
}

function describeFirings({ fired, picture }: View): string {
  const canFire = picture?.nodes.some((node) => node.enabled);
  const hasFolded = picture?.instances?.some((instance) => instance.folded);
  const hints = [
    canFire && "Click an enabled transition to fire it.",
    hasFolded && "Click a box to unfold it.",
  ];
  if (fired.length === 0) return hints.filter(Boolean).join(" ");
  const names = fired
    .slice(-MOST_FIRINGS_SHOWN)
    .map(({ transition, times }) => (times > 1 ? `${transition} ×${times}` : transition));
  return `Fired: ${fired.length > names.length ? "…, " : ""}${names.join(", ")}`;
}

function draw({ subject, picture, process }: View): void {
  const source = process ?? picture?.svg;
  if (!source) return canvas.replaceChildren();
  const hadFocus = canvas.contains(document.activeElement);
  const focused = document.activeElement?.getAttribute("aria-label");
  let isNewSubject = false;
  // Replacing an unchanged picture would swallow a click that is under way.
  if (source !== (shown?.process ?? shown?.picture?.svg) || subject !== shown?.subject) {
    const parsed = new DOMParser().parseFromString(source, "image/svg+xml");
    const svg = document.adoptNode(parsed.documentElement) as Element as SVGSVGElement;
    svg.querySelector(":scope > title")?.remove();
    canvas.replaceChildren(svg);
    const isElsewhere = picture?.notice !== shown?.picture?.notice;
    isNewSubject = subject !== shown?.subject || isElsewhere || !shown.picture;
    camera.attach(svg, isNewSubject);
    if (picture && !process) bind(picture);
  }
  canvas.classList.toggle("stale", picture?.stale === true);
  if (picture && !process) select(picture, isNewSubject);
  if (hadFocus) {
    const stops = [...canvas.querySelectorAll<SVGGElement>("[tabindex]")];
    const same = stops.find((node) => node.getAttribute("aria-label") === focused);
    (same ?? canvas.querySelector<SVGGElement>(".enabled"))?.focus();
  }
}

function drawn(index: number): SVGGElement | null {
  return canvas.querySelector(`[data-node="${index}"]`);
}

function makeButton(
  index: number,
  label: string,
  act: (withShift: boolean) => Action,
): SVGGElement | null {
  const part = drawn(index);
  const activate = ({ shiftKey }: MouseEvent | KeyboardEvent): void =>
    host.postMessage(act(shiftKey));
  part?.setAttribute("role", "button");
  part?.setAttribute("aria-label", label);
  part?.addEventListener("click", (event) => camera.wasDragged || activate(event));
  part?.addEventListener(
    "keydown",
    (event) => ["Enter", " "].includes(event.key) && activate(event),
  );
  part?.addEventListener("focus", () => camera.bringIntoView(part));
  return part;
}

function bind({ nodes, instances = [] }: Picture): void {
  nodes.forEach(({ name, kind, enabled }, index) => {
    const node = makeButton(index, `${kind} ${name}`, (withShift) => ({
      type: enabled && !withShift ? "fire" : "select",
      node: name,
    }));
    if (enabled) node?.setAttribute("tabindex", "0");
  });
  instances.forEach(({ name, folded }, index) => {
    const toggle = folded ? "unfold" : "fold";
    const box = makeButton(nodes.length + index, `instance ${name}`, (withShift) => ({
      type: withShift ? "reveal" : toggle,
      instance: name,
    }));
    box?.setAttribute("tabindex", "0");
    box?.setAttribute("aria-expanded", String(!folded));
    box?.querySelector("title")?.append(`\nClick to ${toggle}`);
  });
}

function select({ nodes, selected }: Picture, isNewSubject: boolean): void {
  canvas.querySelectorAll(".selected").forEach((part) => part.classList.remove("selected"));
  const index = nodes.findIndex((node) => node.name === selected);
  const parts = `[data-node="${index}"], [data-from="${index}"], [data-to="${index}"]`;
  canvas.querySelectorAll(parts).forEach((part) => part.classList.add("selected"));
  const target = canvas.querySelector<SVGGElement>(".competing") ?? drawn(index);
  if (target && (isNewSubject || target !== drawn(index) || selected !== shown?.picture?.selected))
    camera.bringIntoView(target);
}
