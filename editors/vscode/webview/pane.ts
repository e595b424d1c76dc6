import type { Action } from "../src/protocol";
import { Camera } from "./camera";
import { host } from "./host";

/** One picture, with its camera. */
export class Pane {
  readonly camera: Camera;
  private source: string | undefined;
  private subject: string | undefined;

  constructor(
    readonly canvas: HTMLElement,
    leastScale = 0,
  ) {
    this.camera = new Camera(canvas, leastScale);
  }

  /** Calls `bind` for a new picture, and says whether its subject is new too. The focus stays. */
  show(source: string | undefined, subject: string, bind: () => void): boolean {
    // Replacing an unchanged picture would swallow a click that is under way.
    if (source === this.source && subject === this.subject) return false;
    const isNewSubject = subject !== this.subject || this.source === undefined;
    [this.source, this.subject] = [source, subject];
    const active = this.canvas.querySelector(":focus")?.getAttribute("aria-label");
    this.canvas.replaceChildren();
    if (!source) return true;
    const parsed = new DOMParser().parseFromString(source, "image/svg+xml");
    const svg = document.adoptNode(parsed.documentElement) as Element as SVGSVGElement;
    svg.querySelector(":scope > title")?.remove();
    this.canvas.append(svg);
    this.camera.attach(svg, subject);
    bind();
    if (active) {
      const stops = [...this.canvas.querySelectorAll<SVGGElement>("[tabindex]")];
      (stops.find((stop) => stop.getAttribute("aria-label") === active) ?? stops[0])?.focus();
    }
    return isNewSubject;
  }

  node(index: number): SVGGElement | null {
    return this.canvas.querySelector(`[data-node="${index}"]`);
  }

  /** Brings a node into view, and what its arcs lead to. */
  follow(node: SVGGElement): void {
    const arcs = this.canvas.querySelectorAll<SVGGElement>(`[data-from="${node.dataset.node}"]`);
    this.camera.follow(
      [node],
      [...arcs].flatMap((arc) => this.node(Number(arc.dataset.to)) ?? []),
    );
  }

  makeButton(
    index: number,
    label: string,
    act: (withShift: boolean) => Action,
  ): SVGGElement | null {
    const part = this.node(index);
    const activate = ({ shiftKey }: MouseEvent | KeyboardEvent): void =>
      host.postMessage(act(shiftKey));
    part?.setAttribute("role", "button");
    part?.setAttribute("tabindex", "0");
    part?.setAttribute("aria-label", label);
    part?.addEventListener("click", (event) => {
      // A double click does what one click does.
      if (!this.camera.wasDragged && event.detail !== 2) activate(event);
    });
    part?.addEventListener(
      "keydown",
      (event) => ["Enter", " "].includes(event.key) && activate(event),
    );
    part?.addEventListener(
      "focus",
      () => part.matches(":focus-visible") && this.camera.bringIntoView(part),
    );
    return part;
  }
}
