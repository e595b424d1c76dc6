// Shows what the extension sends, and tells it what the user does.
import { type Command, type Detail, type Update, type View, labelOf } from "../src/protocol";
import { detail, drawDetail } from "./detail";
import { divide } from "./divider";
import { element, host, keep, say, withCode } from "./host";
import { ARROWS, drawNet, focusNextEnabled, net } from "./net";
import { drawSteps } from "./steps";

const ZOOM = 1.25;
const PAN = 60;
const MOST_FIRINGS_SHOWN = 30;
const DETAILS: [Detail, key: string][] = [
  ["graph", "g"],
  ["runs", "l"],
  ["process", "p"],
];
/** With Ctrl or Cmd. */
const CHORDS: Record<string, Command> = { z: "undo", y: "redo", "shift+z": "redo", s: "save" };

/** Zooming and panning go to the picture that was used last. */
let used = net;
for (const pane of [net, detail])
  for (const type of ["pointerdown", "focusin", "wheel"])
    pane.canvas.addEventListener(type, () => (used = pane));

const reframe = (): void => [net, detail].forEach((pane) => pane.camera.reframe());
addEventListener("resize", reframe);
divide("divider", 0.45, reframe);
divide("runs-divider", 0.36, reframe);

type Control = [button: string, key: string, run: () => void];
const send = (type: Command) => (): void => host.postMessage({ type });
const controls: Control[] = [
  ["back", "u", send("back")],
  ["reset", "r", send("reset")],
  ["next", "n", send("next")],
  ["end", "e", send("end")],
  ["export", "", send("export")],
  ["unpin", "", send("unpin")],
  ["zoom-in", "+", () => used.camera.zoom(ZOOM)],
  ["zoom-out", "-", () => used.camera.zoom(1 / ZOOM)],
  ["fit", "0", () => [net, detail].forEach((pane) => pane.camera.fit())],
  ["", "t", focusNextEnabled],
  ...DETAILS.map(([detail, key]): Control => [
    `show-${detail}`,
    key,
    () => host.postMessage({ type: "toggle", detail }),
  ]),
];
for (const [button, , run] of controls) if (button) element(button).addEventListener("click", run);

document.addEventListener("keydown", (event) => {
  const { key, ctrlKey, metaKey, altKey, shiftKey } = event;
  const chord = CHORDS[(shiftKey ? "shift+" : "") + key.toLowerCase()];
  if ((ctrlKey || metaKey) && !altKey && chord) {
    // VS Code would undo in the text too, until it notices that the picture has the focus.
    event.preventDefault();
    event.stopPropagation();
    send(chord)();
  }
  if (ctrlKey || metaKey || altKey) return;
  const way = ARROWS[key];
  if (way && !shiftKey) used.camera.pan(PAN * way[0], PAN * way[1]);
  controls.find((control) => control[1] === key.toLowerCase())?.[2]();
});
addEventListener("message", ({ data: { view, boards } }: MessageEvent<Update>) => {
  keep({ boards });
  render(view);
});
send("ready")();

function render(view: View): void {
  const { witness, fired, notices } = view;
  element("file").textContent = element("file").title = view.file;
  say("notice", notices.join(" "));
  say("outcome", view.picture?.outcome);
  element("witness").hidden = !witness;
  element("witness-text").replaceChildren(...withCode(witness?.message ?? ""));
  element("witness-step").textContent = witness?.steps ? `${witness.step} of ${witness.steps}` : "";
  for (const id of ["next", "end"]) element(id).hidden = witness?.step === witness?.steps;
  drawSteps(view);
  element("back").toggleAttribute("disabled", fired.length === 0);
  element("unpin").toggleAttribute("disabled", !view.picture?.pinned);
  for (const [name] of DETAILS)
    element(`show-${name}`).setAttribute("aria-pressed", String(view.detail === name));
  element("fired").textContent = describeFirings(view);
  element("fired").scrollTop = element("fired").scrollHeight;
  if (!view.detail) used = net;
  const hadDetail = !element("detail").hidden;
  drawDetail(view);
  if (hadDetail !== Boolean(view.detail)) net.camera.reframe();
  drawNet(view);
}

function describeFirings({ fired, picture }: View): string {
  if (!picture) return "";
  const canFire = picture.nodes.some((node) => node.enabled);
  const hasFolded = picture.instances?.some((instance) => instance.folded);
  const hints = [
    canFire && "Click an enabled transition to fire it.",
    hasFolded && "Click a box to unfold it.",
  ];
  if (fired.length === 0) return hints.filter(Boolean).join(" ");
  const names = fired
    .slice(-MOST_FIRINGS_SHOWN)
    .map(({ transition, times }) => labelOf(picture, transition) + (times > 1 ? ` ×${times}` : ""));
  return `Fired: ${fired.length > names.length ? "…, " : ""}${names.join(", ")}`;
}
