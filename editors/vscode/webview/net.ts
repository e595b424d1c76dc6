// The net: firing, selecting, folding and moving.
import type { Picture, View } from "../src/protocol";
import type { Grabbed } from "./camera";
import { element, host } from "./host";
import { Pane } from "./pane";

/** How far Shift and an arrow move a node. */
const STEP = 20;
export const ARROWS: Record<string, [right: number, down: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

export const net = new Pane(element("canvas"));
let shown: Picture | undefined;
/** The step of a trace that the view has followed. */
let followed: string | undefined;

net.camera.grab = ({ target }): Grabbed | undefined => {
  const part = (target as Element).closest<SVGGElement>(".place, .transition");
  const node = part && shown?.nodes[Number(part.dataset.node)]?.name;
  if (!part || typeof node !== "string") return;
  let by: [number, number] = [0, 0];
  return {
    drag(right, down) {
      by = [right, down];
      // The picture may have been drawn anew since the press.
      const index = shown?.nodes.findIndex(({ name }) => name === node) ?? -1;
      net.node(index)?.setAttribute("transform", `translate(${right} ${down})`);
      net.canvas.querySelectorAll(arcsOf(index)).forEach((arc) => arc.classList.add("left-behind"));
    },
    drop: () => move(node, by),
  };
};

function move(node: string, by: [number, number]): void {
  net.camera.isHeld = true;
  host.postMessage({ type: "move", node, by });
}

function arcsOf(index: number): string {
  return `[data-from="${index}"], [data-to="${index}"]`;
}

export function drawNet(view: View): void {
  const { subject, picture } = view;
  const parts = (picture?: Picture): string =>
    JSON.stringify([picture?.nodes.map(({ name }) => name), picture?.instances?.length]);
  if (parts(picture) !== parts(shown) || (shown?.pinned && !picture?.pinned))
    net.camera.isHeld = false;
  const isEmpty = picture?.nodes.length === 0 && !picture.instances?.length;
  element("empty").hidden = !isEmpty;
  // The part of a large net around another node is another subject.
  const part = picture?.notice?.startsWith("Showing") ? picture.notice : "";
  const isNewSubject = net.show(
    isEmpty ? undefined : picture?.svg,
    subject + part,
    () => picture && bind(picture),
  );
  // A move that was refused leaves the picture as it was.
  net.canvas
    .querySelectorAll("[data-node][transform]")
    .forEach((node) => node.removeAttribute("transform"));
  net.canvas.querySelectorAll(".left-behind").forEach((arc) => arc.classList.remove("left-behind"));
  net.canvas.classList.toggle("stale", picture?.stale === true);
  if (picture) select(picture, isNewSubject);
  follow(view);
  shown = picture;
}

/** Keeps the last firing of a witness or a run in view, and at its end, what it shows. */
function follow({ subject, picture, witness, fired }: View): void {
  const competing = [...net.canvas.querySelectorAll<SVGGElement>(".competing")];
  const step = witness && [subject, witness.message, witness.step, competing.length].join();
  // Who plays on from the end of a trace keeps its view.
  if (!witness && fired.length === 0) net.camera.stopFollowing();
  if (step === followed) return;
  followed = step;
  if (competing.length > 0) return net.camera.follow(competing, []);
  const last = witness && fired.at(-1)?.transition;
  if (!picture || !last) return;
  const { nodes, instances = [] } = picture;
  const index = [...nodes, ...instances].findIndex(
    (part) =>
      part.name === last || ("folded" in part && part.folded && last.startsWith(`${part.name}.`)),
  );
  const target = net.node(index);
  if (target) net.follow(target);
}

function bind({ nodes, instances = [] }: Picture): void {
  nodes.forEach(({ name, label, kind }, index) => {
    const node = net.makeButton(index, `${kind} ${label ?? name}`, (withShift) => ({
      type: kind === "transition" && !withShift ? "fire" : "select",
      node: name,
    }));
    node?.addEventListener("keydown", ({ key, shiftKey }) => {
      const way = ARROWS[key];
      if (way && shiftKey) move(name, [STEP * way[0], STEP * way[1]]);
    });
  });
  instances.forEach(({ name, folded }, index) => {
    const toggle = folded ? "unfold" : "fold";
    const box = net.makeButton(nodes.length + index, `instance ${name}`, (withShift) => ({
      type: withShift ? "reveal" : toggle,
      instance: name,
    }));
    box?.setAttribute("aria-expanded", String(!folded));
    box?.querySelector("title")?.append(`\nClick to ${toggle}`);
  });
}

function select({ nodes, selected }: Picture, isNewSubject: boolean): void {
  net.canvas.querySelectorAll(".selected").forEach((part) => part.classList.remove("selected"));
  const index = nodes.findIndex((node) => node.name === selected);
  net.canvas
    .querySelectorAll(`[data-node="${index}"], ${arcsOf(index)}`)
    .forEach((part) => part.classList.add("selected"));
  const target = net.node(index);
  if (target && (isNewSubject || selected !== shown?.selected)) net.camera.bringIntoView(target);
}

/** Goes round the enabled transitions, as Tab goes through all nodes. */
export function focusNextEnabled(): void {
  const enabled = [...net.canvas.querySelectorAll<SVGGElement>(".transition.enabled")];
  enabled[
    (enabled.findIndex((node) => node === document.activeElement) + 1) % enabled.length
  ]?.focus();
}
