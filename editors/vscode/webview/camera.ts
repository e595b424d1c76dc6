// Zoom and pan, through the picture's viewBox.

const LARGEST_FIT = 1.6;
/** At this scale, names are 10 pixels high. */
export const READABLE = 0.77;
/** Below this scale, names cannot be made out. */
const LEGIBLE = 0.45;
/** How many pixels are left beside what is brought into view. */
const MARGIN = 40;
const SCALES = { least: 0.02, most: 8 };
/** A press that moves further than this many pixels is a drag, not a click. */
const DRAG_FROM = 4;

export interface Grabbed {
  /** It is now this far from where it was, in the picture's units. */
  drag(right: number, down: number): void;
  drop(): void;
}

export class Camera {
  private svg: SVGSVGElement | undefined;
  private bounds = new DOMRect();
  private centre = { x: 0, y: 0 };
  private scale = 1;
  /** The user has neither zoomed nor panned since the last fit. */
  private isFitted = true;
  /** The canvas when the view was last set. */
  private area = new DOMRect();
  private subject: string | undefined;
  /** The view that the user had chosen for each subject that was left. */
  private readonly chosen = new Map<string, { centre: { x: number; y: number }; scale: number }>();
  /** What was followed last. */
  private followed = { parts: [] as SVGGraphicsElement[], others: [] as SVGGraphicsElement[] };
  /** The picture was fitted until it was enlarged to follow something. */
  private isMagnified = false;
  /** The user is arranging nodes, so a picture that outgrows the view is not fitted anew. */
  isHeld = false;
  /** Whether the last press was a drag. */
  wasDragged = false;
  /** What a press takes hold of. With nothing, a drag pans. */
  grab: ((press: PointerEvent) => Grabbed | undefined) | undefined;

  /** Unless the user asks for it, the picture is not drawn smaller than `leastScale`. */
  constructor(
    private readonly canvas: HTMLElement,
    private readonly leastScale: number,
  ) {
    new ResizeObserver(() => this.settle()).observe(canvas);
    canvas.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    canvas.addEventListener("pointerdown", (down) => {
      this.wasDragged = false;
      let last = down;
      const grabbed = this.grab?.(down);
      const move = (event: PointerEvent): void => {
        this.wasDragged ||= Math.hypot(event.x - down.x, event.y - down.y) > DRAG_FROM;
        if (!this.wasDragged || event.buttons === 0) return;
        if (grabbed) grabbed.drag((event.x - down.x) / this.scale, (event.y - down.y) / this.scale);
        else this.pan(last.x - event.x, last.y - event.y);
        last = event;
      };
      const drag = new AbortController();
      addEventListener("pointermove", move, { signal: drag.signal });
      const release = (): void => {
        drag.abort();
        if (this.wasDragged) grabbed?.drop();
      };
      for (const type of ["pointerup", "pointercancel"])
        addEventListener(type, release, { signal: drag.signal });
    });
  }

  /** The view stays as it is, unless the subject is new or a fitted picture has outgrown it. */
  attach(svg: SVGSVGElement, subject: string): void {
    const { x, y, width, height } = svg.viewBox.baseVal;
    this.svg = svg;
    this.bounds = new DOMRect(x, y, width, height);
    if (subject === this.subject) return this.settle();
    if (this.subject && this.isFitted) this.chosen.delete(this.subject);
    else if (this.subject)
      this.chosen.set(this.subject, { centre: this.centre, scale: this.scale });
    this.subject = subject;
    this.frame(this.leastScale);
    const chosen = this.chosen.get(subject);
    if (!chosen) return;
    ({ centre: this.centre, scale: this.scale } = chosen);
    this.pan(0, 0);
  }

  fit(): void {
    this.frame(0);
    // Otherwise the next picture would be enlarged again.
    this.isFitted = this.scale >= this.leastScale;
  }

  /** Makes use of a canvas that the user has resized. */
  reframe(): void {
    if (this.isFitted) this.frame(this.leastScale);
    else this.apply();
    if (this.isFitted || this.isMagnified) this.showFollowed();
  }

  /** A bar that comes or goes beside the canvas does not move the picture, if that still fits. */
  private settle(): void {
    const [was, is] = [this.area, this.canvas.getBoundingClientRect()];
    this.centre = {
      x: this.centre.x + (is.left + is.right - was.left - was.right) / 2 / this.scale,
      y: this.centre.y + (is.top + is.bottom - was.top - was.bottom) / 2 / this.scale,
    };
    const isCut = !this.shows(this.bounds) && this.scale > this.leastScale;
    if (this.isFitted && !this.isHeld && (isCut || was.height === 0)) this.reframe();
    else this.apply();
  }

  /** Shows the whole picture, or if that would be too small, its top left. */
  private frame(leastScale: number): void {
    const { x, y, width, height } = this.bounds;
    const area = this.canvas.getBoundingClientRect();
    const whole = Math.min(LARGEST_FIT, area.width / width, area.height / height) || 1;
    this.scale = Math.max(leastScale, whole);
    const view = this.view();
    this.centre = {
      x: x + Math.min(width, view.width) / 2,
      y: y + Math.min(height, view.height) / 2,
    };
    this.isFitted = true;
    this.isHeld = this.isMagnified = false;
    this.apply();
  }

  /** The point that lies `dx`, `dy` pixels from the middle stays where it is. */
  zoom(factor: number, dx = 0, dy = 0): void {
    const before = this.scale;
    this.scale = Math.min(SCALES.most, Math.max(SCALES.least, before * factor));
    this.pan(dx * (this.scale / before - 1), dy * (this.scale / before - 1));
  }

  pan(dx: number, dy: number): void {
    this.centre = { x: this.centre.x + dx / this.scale, y: this.centre.y + dy / this.scale };
    this.isFitted = this.isMagnified = false;
    this.apply();
  }

  /** Brings `parts` into view, large enough to be read if they allow, and what fits of `others`. */
  follow(parts: SVGGraphicsElement[], others: SVGGraphicsElement[]): void {
    this.followed = { parts, others };
    if (this.scale < LEGIBLE && this.isFitted) [this.isFitted, this.isMagnified] = [false, true];
    this.showFollowed();
  }

  /** Goes back to the whole picture, unless the user has chosen a view since. */
  stopFollowing(): void {
    this.followed = { parts: [], others: [] };
    if (this.isMagnified) this.frame(this.leastScale);
  }

  private showFollowed(): void {
    const { parts, others } = this.followed;
    if (!parts[0]?.isConnected) return;
    if (this.isMagnified) {
      const [{ x, y, width, height }, area] = [around(parts), this.canvas.getBoundingClientRect()];
      const whole = Math.min((area.width - MARGIN) / width, (area.height - MARGIN) / height);
      const scale = Math.max(SCALES.least, Math.min(READABLE, whole));
      if (scale !== this.scale) this.centre = { x: x + width / 2, y: y + height / 2 };
      this.scale = scale;
    }
    for (const part of [...parts, ...others, ...parts.toReversed()]) this.bringIntoView(part);
  }

  /** Moves the view no further than is needed. */
  bringIntoView(element: SVGGraphicsElement): void {
    const [{ x, y, width, height }, view] = [element.getBBox(), this.view()];
    const shift = (start: number, size: number, viewStart: number, viewSize: number): number => {
      const margin = Math.min(MARGIN / this.scale, (viewSize - size) / 2);
      const [before, after] = [viewStart - start, start + size - viewStart - viewSize];
      return before > 1 ? -before - margin : after > 1 ? after + margin : 0;
    };
    this.centre = {
      x: this.centre.x + shift(x, width, view.x, view.width),
      y: this.centre.y + shift(y, height, view.y, view.height),
    };
    this.apply();
  }

  private view(): DOMRect {
    const area = this.canvas.getBoundingClientRect();
    const [width, height] = [area.width / this.scale, area.height / this.scale];
    return new DOMRect(this.centre.x - width / 2, this.centre.y - height / 2, width, height);
  }

  private shows({ x, y, width, height }: DOMRect): boolean {
    const { left, top, right, bottom } = this.view();
    return left <= x + 1 && top <= y + 1 && x + width <= right + 1 && y + height <= bottom + 1;
  }

  private apply(): void {
    this.area = this.canvas.getBoundingClientRect();
    const { x, y, width, height } = this.view();
    this.svg?.setAttribute("viewBox", `${x} ${y} ${width} ${height}`);
  }

  private wheel(event: WheelEvent): void {
    event.preventDefault();
    const { left, top, width, height } = this.canvas.getBoundingClientRect();
    const factor = Math.exp(-event.deltaY * (event.ctrlKey ? 0.01 : 0.002));
    this.zoom(factor, event.x - left - width / 2, event.y - top - height / 2);
  }
}

function around(parts: SVGGraphicsElement[]): DOMRect {
  const boxes = parts.map((part) => part.getBBox());
  const [left, top] = [Math.min(...boxes.map(({ x }) => x)), Math.min(...boxes.map(({ y }) => y))];
  const right = Math.max(...boxes.map(({ x, width }) => x + width));
  const bottom = Math.max(...boxes.map(({ y, height }) => y + height));
  return new DOMRect(left, top, right - left, bottom - top);
}
