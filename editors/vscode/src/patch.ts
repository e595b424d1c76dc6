// A change to a text that can be taken back after other changes, as it knows the lines around it.

export interface Patch {
  /** Where `above` started. */
  offset: number;
  above: string;
  was: string;
  is: string;
  below: string;
}

/** Covers the lines from the first that differs to the last. */
export function patchBetween(before: string, after: string): Patch {
  const [was, is] = [before.split(/(?<=\n)/), after.split(/(?<=\n)/)];
  const most = Math.min(was.length, is.length);
  let [head, tail] = [0, 0];
  while (head < most && was[head] === is[head]) head++;
  while (head + tail < most && was.at(-1 - tail) === is.at(-1 - tail)) tail++;
  const above = is[head - 1] ?? "";
  return {
    offset: is.slice(0, head).join("").length - above.length,
    above,
    was: was.slice(head, was.length - tail).join(""),
    is: is.slice(head, is.length - tail).join(""),
    below: is[is.length - tail]?.trimEnd() ?? "",
  };
}

/** The offset of the patch's lines, unless they have changed or cannot be told from others. */
export function findPatch(text: string, { offset, above, is, below }: Patch): number | undefined {
  const lines = above + is + below;
  if (text.startsWith(lines, offset)) return offset + above.length;
  const found = text.indexOf(lines);
  return found >= 0 && found === text.lastIndexOf(lines) ? found + above.length : undefined;
}
