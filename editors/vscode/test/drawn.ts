// What the picture shows, read from its geometry.
import assert from "node:assert/strict";
import type { FrameLocator, Locator, Page } from "playwright-core";

export interface Point {
  x: number;
  y: number;
}

/** Where a node is on the screen. */
export async function centre(node: Locator): Promise<Point> {
  const shape = node.locator(".shape");
  const box = await ((await shape.count()) > 0 ? shape : node).boundingBox();
  assert.ok(box);
  return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
}

/** Gives the point on the screen at which it was dropped. */
export async function drag(page: Page, part: Locator, right: number, down: number): Promise<Point> {
  const from = await centre(part);
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(from.x + right, from.y + down, { steps: 6 });
  await page.mouse.up();
  return { x: from.x + right, y: from.y + down };
}

/** Where each node is drawn, in the picture's units. One that is being dragged has not moved yet. */
export async function positions(preview: FrameLocator): Promise<Record<string, Point>> {
  const entries = await preview.locator("#canvas :is(.place, .transition)").evaluateAll((nodes) =>
    nodes.map((node) => {
      const { x, y, width, height } = (node.querySelector(".shape") as SVGGElement).getBBox();
      return [node.ariaLabel, { x: Math.round(x + width / 2), y: Math.round(y + height / 2) }];
    }),
  );
  return Object.fromEntries(entries) as Record<string, Point>;
}

/** The place of each token that is drawn. */
export function marking(preview: FrameLocator): Promise<string[]> {
  return preview
    .locator("#canvas .token")
    .evaluateAll((tokens) =>
      tokens.map((token) => token.parentElement?.ariaLabel?.replace("place ", "") ?? "").sort(),
    );
}

export function isInView(part: Locator): Promise<boolean> {
  return part.evaluate((element) => {
    const { left, top, right, bottom } = element.getBoundingClientRect();
    const view = (element.closest(".canvas") as Element).getBoundingClientRect();
    return Math.max(view.left - left, view.top - top, right - view.right, bottom - view.bottom) < 2;
  });
}

/** The size of the names' font on the screen, in pixels. */
export function nameHeight(canvas: Locator): Promise<number> {
  return canvas
    .locator(".label")
    .first()
    .evaluate(
      (label: SVGTextElement) =>
        parseFloat(getComputedStyle(label).fontSize) * (label.getScreenCTM()?.a ?? 0),
    );
}
