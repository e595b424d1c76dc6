// Key by key, with the editor's own settings: the text is what was typed, and indented.
import * as fs from "node:fs";
import * as path from "node:path";
import { test } from "node:test";
import { EXAMPLES } from "./paths";
import { Workbench } from "./workbench";

const KEY_MS = 15;
/** Long enough for the suggestions to come. */
const PAUSE_MS = 400;

const example = (file: string): string => fs.readFileSync(path.join(EXAMPLES, file), "utf8");
const TEXTS = {
  "the tutorial's first net": example("stop-and-wait.pnet"),
  "an example with a loop": example("mutual-exclusion.pnet"),
  "an example with imports and a module": example("production-line.pnet"),
  "names that begin other words":
    "place not_ready = 1, b\ntransition u: b -> c\ntransition v: not_ready -> ready\n",
  "brackets and comments over several lines":
    '/* one\ntwo :( */\nconst N = (\n  1 + 2\n)\nplace "5\\" nail"\n',
};

const workbench = new Workbench();
Object.keys(TEXTS).forEach((_, at) => workbench.add(`typed-${at}.pnet`, ""));
workbench.add("suggested.pnet", "place ready = 1\n");
workbench.openForTests();

void test("Enter starts a line while a suggestion is on show, and Tab takes it", async () => {
  const { page } = workbench;
  const suggestion = page.locator(".suggest-widget.visible .monaco-list-row", { hasText: "ready" });
  await workbench.open("suggested.pnet");
  await workbench.statusBar("conflict-free").waitFor();
  await page.keyboard.press("Control+End");
  for (const key of ["Enter", "Tab"]) {
    await page.keyboard.type(`transition ${key}: () -> re`, { delay: KEY_MS });
    await page.keyboard.press("Control+Space");
    await suggestion.waitFor();
    await page.keyboard.press(key);
  }
  await page.keyboard.press("Control+s");
  await workbench.holds(
    "suggested.pnet",
    "place ready = 1\ntransition Enter: () -> re\ntransition Tab: () -> ready",
  );
});

Object.entries(TEXTS).forEach(([what, text], at) => {
  void test(`typing gives just that text: ${what}`, async () => {
    const { page } = workbench;
    await workbench.open(`typed-${at}.pnet`);
    await workbench.editor(`typed-${at}.pnet`).click();
    for (const line of text.trimEnd().split("\n")) {
      await page.keyboard.type(line.trimStart(), { delay: KEY_MS });
      if (line) await page.waitForTimeout(PAUSE_MS);
      await workbench.startLine();
    }
    await page.keyboard.press("Control+s");
    await workbench.holds(`typed-${at}.pnet`, text);
  });
});
