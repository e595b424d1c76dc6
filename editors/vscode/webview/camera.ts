// Zoom and pan, through the picture's viewBox.

const LARGEST_FIT = 1.6;
/** Below this scale names cannot be read, so a picture that would be much smaller starts at it. */
const READABLE = 0.65;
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
  /** Whether the last press was a drag. */
  wasDragged = false;
  /** What a press takes hold of. With nothing, a drag pans. */
  grab: ((press: PointerEvent) => Grabbed | undefined) | undefined;

  constructor(private readonly canvas: HTMLElement) {
    new ResizeObserver(() => (this.isFitted ? this.fit() : this.apply())).observe(canvas);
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
  attach(svg: SVGSVGElement, isNewSubject: boolean): void {
    const { x, y, width, height } = svg.viewBox.baseVal;
    this.svg = svg;
    this.bounds = new DOMRect(x, y, width, height);
    if (isNewSubject) this.start();
    else if (this.isFitted && !this.shows(this.bounds)) this.fit();
    else this.apply();
  }

  /** Shows the whole picture, or if that is too small to read, its top left. */
  private start(): void {
    this.fit();
    if (this.scale >= READABLE * 0.7) return;
    const { x, y, width, height } = this.bounds;
    this.scale = READABLE;
    const view = this.view();
    this.centre = {
      x: x + Math.min(width, view.width) / 2,
      y: y + Math.min(height, view.height) / 2,
    };
    this.pan(0, 0);
  }

  fit(): void {
    const { x, y, width, height } = this.bounds;
    const { clientWidth, clientHeight } = this.canvas;
    this.centre = { x: x + width / 2, y: y + height / 2 };
    this.scale = Math.min(LARGEST_FIT, clientWidth / width, clientHeight / height) || 1;
    this.isFitted = true;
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
    this.isFitted = false;
    this.apply();
  }

  bringIntoView(element: SVGGraphicsElement): void {
    const box = element.getBBox();
    if (this.shows(box)) return;
    this.centre = { x: box.x + box.width / 2, y: box.y + box.height / 2 };
    this.apply();
  }

  private view(): DOMRect {
    const width = this.canvas.clientWidth / this.scale;
    const height = this.canvas.clientHeight / this.scale;
    return new DOMRect(this.centre.x - width / 2, this.centre.y - height / 2, width, height);
  }

  private shows({ x, y, width, height }: DOMRect): boolean {
    const { left, top, right, bottom } = this.view();
    return left <= x + 1 && top <= y + 1 && x + width <= right + 1 && y + height <= bottom + 1;
  }

  private apply(): void {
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
