import assert from "node:assert/strict";
import { test } from "node:test";
import { findPatch, patchBetween } from "../src/patch";

const BEFORE = "place a\nplace b\nplace c\nplace d\n";
const AFTER = "place a\nplace b\n@at(1, 2)\nplace c\nplace d\n";

function undo(before: string, after: string, now: string): string | undefined {
  const patch = patchBetween(before, after);
  const at = findPatch(now, patch);
  return at === undefined ? at : now.slice(0, at) + patch.was + now.slice(at + patch.is.length);
}

void test("a change is taken back at either end, and among equal lines", () => {
  const texts = ["", "a", "a\n", "a\na\n", "b\na\n", "a\nb", "a\r\nb\r\na\r\n", BEFORE, AFTER];
  for (const before of texts)
    for (const after of texts) assert.equal(undo(before, after, after), before);
});

void test("what was typed above and below it stays", () => {
  assert.equal(undo(BEFORE, AFTER, `net n\n${AFTER}place e`), `net n\n${BEFORE}place e`);
});

void test("lines that have changed, or that stand twice, are left alone", () => {
  assert.equal(undo(BEFORE, AFTER, AFTER.replace("2", "3")), undefined);
  assert.equal(undo(BEFORE, AFTER, BEFORE), undefined);
  assert.equal(undo(BEFORE, AFTER, `\n${AFTER}${AFTER}`), undefined);
});
