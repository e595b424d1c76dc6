// A line between two panes, which the mouse and the arrow keys move.
import { element, host, keep } from "./host";
import { ARROWS } from "./net";

const SHARES = { least: 0.1, most: 0.9, step: 0.05 };

/** `share` is what the first pane gets of both, until the user chooses. */
export function divide(id: string, share: number, onMove: () => void): void {
  const divider = element(id);
  const panes = divider.parentElement as HTMLElement;
  const show = (): void => {
    panes.style.setProperty("--share", `${100 * share}%`);
    divider.setAttribute("aria-valuenow", (100 * share).toFixed());
  };
  const move = (to: number): void => {
    share = Math.min(SHARES.most, Math.max(SHARES.least, to));
    keep({ shares: { ...host.getState()?.shares, [id]: share } });
    show();
    onMove();
  };
  share = host.getState()?.shares?.[id] ?? share;
  show();

  divider.addEventListener("pointerdown", ({ pointerId }) => divider.setPointerCapture(pointerId));
  divider.addEventListener("pointermove", ({ pointerId, x, y }) => {
    if (!divider.hasPointerCapture(pointerId)) return;
    const { left, top, width, height } = panes.getBoundingClientRect();
    const isStacked = getComputedStyle(panes).flexDirection === "column";
    move(isStacked ? (y - top) / height : (x - left) / width);
  });
  divider.addEventListener("keydown", (event) => {
    const way = ARROWS[event.key];
    if (!way) return;
    // Elsewhere, the arrows pan.
    event.stopPropagation();
    move(share + SHARES.step * (way[0] + way[1]));
  });
}
