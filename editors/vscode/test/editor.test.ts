import assert from "node:assert/strict";
import { test } from "node:test";
import { Workbench } from "./workbench";

const HOSTILE = `place "<img src=x>%41" = 1
transition t: "<img src=x>%41" -> ()
transition "[a](command:b)": "<img src=x>%41" -> ()
`;

const FORKS = `const N = 3
@allow(semantic-conflict)
for i in 0..N {
place fork[i] = 1, thinking[i] = 1, waiting[i], eating[i]
transition left[i]: thinking[i] + fork[i] -> waiting[i]
transition right[i]: waiting[i] + fork[(i + 1) % N] -> eating[i]
transition put[i]: eating[i] -> thinking[i] + fork[i] + fork[(i + 1) % N]
}
`;

const RIVALS = `/// Two transitions that want the same token.
module Rivals() {
  place a = 1, b = 1
  transition t: prize + a -> prize + a
  transition u: prize + b -> prize + b
  place prize = 1
}
`;

const GAME = `import Rivals from "rivals.pnet"
instance game = Rivals()
expect always game.prize > 0
`;

const workbench = new Workbench();
workbench.add("game.pnet", GAME);
workbench.add("rivals.pnet", RIVALS);
workbench.add("hostile.pnet", HOSTILE);
workbench.add("forks.pnet", "");
workbench.openForTests();

void test("ochmanski gets squiggles, a hover with rivals, and a fix that works", async () => {
  await workbench.open("ochmanski.pnet");
  await workbench.squiggles("warning").waitFor();
  await workbench.squiggles("info").waitFor();
  await workbench.statusBar(/structural conflict net: no.*conflict-free: no/).waitFor();

  const hover = await workbench.hover(workbench.transitionName("a"), "2 rivals");
  assert.match(await hover.innerText(), /b at p, after c: they need 2 tokens, and it holds 1/);
  await workbench.page.keyboard.press("Escape");

  await workbench.applyQuickFix(workbench.squiggles("info"), "Add 1 token to");
  await workbench.squiggles("info").waitFor({ state: "detached" });
  await workbench.statusBar(/conflict-free: yes/).waitFor();
  assert.equal(await workbench.squiggles("warning").count(), 1);
  await workbench.runCommand("File: Revert File");
  await workbench.squiggles("info").waitFor();
});

void test("the preview plays the token game, by mouse and by keyboard", async () => {
  await workbench.runCommand("pnet: Show Net");
  const { preview, page } = workbench;
  await workbench.node("transition a").click();
  await preview.getByText("Fired: a", { exact: true }).waitFor();
  assert.equal(await workbench.node("place p").locator(".token").count(), 1);

  await workbench.node("transition d").press("Enter");
  await preview.getByText("Fired: a, d").waitFor();
  await preview.getByRole("button", { name: "Process" }).click();
  await preview.locator("#detail-canvas .place").nth(7).waitFor();
  await page.keyboard.press("p");
  await page.keyboard.press("u");
  await preview.getByText("Fired: a", { exact: true }).waitFor();
  await page.keyboard.press("r");
  await preview.getByText("Click an enabled transition").waitFor();
});

void test("a lens plays the witness, and nodes and source lead to each other", async () => {
  const { preview, page } = workbench;
  await workbench.lens("Show witness").click();
  await preview.getByText("has 2 of 3").waitFor();
  assert.equal(await preview.locator(".transition.competing").count(), 3);

  await workbench.node("place q").click();
  await workbench.transitionName("d").waitFor();
  await page.locator(".monaco-editor .active-line-number", { hasText: /^9$/ }).waitFor();
  await workbench.transitionName("d").click();
  await preview.locator(".selected[aria-label='transition d']").waitFor();
});

void test("the picture follows edits, and outlives a broken text", async () => {
  const { preview, page } = workbench;
  await page.keyboard.press("Control+End");
  await page.keyboard.insertText("transition extra: q -> pa");
  await workbench.node("transition extra").waitFor();
  await page.keyboard.insertText(" +");
  await preview.getByText("The text has errors").waitFor();
  assert.equal(await workbench.node("transition extra").count(), 1);
  await workbench.runCommand("File: Revert File");
  await workbench.node("transition extra").waitFor({ state: "detached" });

  await preview.getByRole("button", { name: "Export…" }).click();
  await workbench.pick("The net as SVG");
  await workbench.acceptFileDialog("ochmanski.svg");
  assert.match(await workbench.read("ochmanski.svg"), /^<svg.*>pa</s);
});

void test("a diagnostic's witness steps through its trace", async () => {
  await workbench.open("workflow.pnet");
  await workbench.applyQuickFix(workbench.squiggles("info"), "Show witness");
  await workbench.preview.getByText("has 1 of 2").waitFor();
  await workbench.preview.getByText("Fired: register, check stock, check credit, accept").waitFor();
});

void test("a deadlock is typed, played and mended, and then its claim holds", async () => {
  const { preview, page } = workbench;
  await workbench.open("forks.pnet");
  await page.keyboard.insertText(FORKS);
  await workbench.squiggles("warning").waitFor();
  await page.keyboard.type("expect deadlock-free\n");
  await workbench.statusBar(/deadlock-free: no.*claims: 1 fails/).waitFor();
  await workbench.squiggles("error").waitFor();

  await workbench.lens("Show counterexample").click();
  await preview.getByText("Nothing can fire.").waitFor();
  assert.match(
    await preview.locator("#witness-text").innerText(),
    /right\[0\] waits for fork\[1\]/,
  );
  assert.equal(await preview.locator(".transition.competing").count(), 3);
  await workbench.capture("deadlock");

  // A philosopher who waits may now put the fork back.
  await workbench.transitionName("put").click();
  await page.keyboard.press("End");
  await page.keyboard.type("\ntransition yield[i]: waiting[i] ->");
  await workbench.statusBar("no verdicts").waitFor();
  assert.deepEqual(await workbench.marks(), ["✗"]);
  await workbench.capture("stale");
  await page.keyboard.type(" thinking[i] + fork[i]");
  await workbench.statusBar(/deadlock-free: yes.*claims: 1 holds/).waitFor();
  await workbench.squiggles("error").waitFor({ state: "detached" });
  await workbench.squiggles("warning").waitFor({ state: "detached" });
  assert.deepEqual(await workbench.marks(), ["✓"]);
  const claim = page.locator(".view-line").getByText("deadlock-free");
  await workbench.hover(claim, "Holds: no reachable marking is a deadlock, because");
  await workbench.capture("mended");
  await workbench.runCommand("File: Revert File");
});

void test("a pump shows what grows, and a quick fix marks an end as intended", async () => {
  const { preview } = workbench;
  await workbench.open("stop-and-wait.pnet");
  await workbench.lens("Show how").click();
  await preview.getByText("+1 a round").waitFor();
  await workbench.capture("pump");

  await workbench.open("deadlock.pnet");
  await workbench.applyQuickFix(workbench.squiggles("error"), "Mark this end as intended");
  await workbench.statusBar(/deadlock-free: yes.*claims: 2 hold/).waitFor();
  await workbench.lens("Show").waitFor({ state: "detached" });
  for (const seat of [0, 1, 2]) {
    await workbench.node(`transition left[${seat}]`).click();
    await preview.locator("#fired", { hasText: `left[${seat}]` }).waitFor();
  }
  await preview.getByText("Nothing can fire. This marking is final.").waitFor();
  await workbench.capture("final");
  await workbench.runCommand("View: Focus First Editor Group");
  await workbench.runCommand("File: Revert File");
});

void test("a definition, a rename and an unsaved edit reach across files", async () => {
  const { page } = workbench;
  const word = (file: string, text: string) =>
    workbench.editor(file).locator(".view-line").getByText(text, { exact: true }).last();
  await workbench.open("game.pnet");
  await workbench.statusBar(/conflict-free: no/).waitFor();
  await workbench.hover(word("game.pnet", "Rivals"), "Two transitions that want the same token.");
  await workbench.capture("module-hover");

  await word("game.pnet", "prize").click();
  await page.keyboard.press("F12");
  await workbench
    .editor("rivals.pnet")
    .locator(".active-line-number", { hasText: /^6$/ })
    .waitFor();
  await workbench.statusBar("conflict-free").waitFor({ state: "detached" });
  await page.keyboard.press("F2");
  await page.locator(".rename-box input:visible").fill("trophy");
  await page.keyboard.press("Enter");
  await word("rivals.pnet", "trophy").waitFor();

  await page.keyboard.press("End");
  await page.keyboard.type(" + 1");
  await workbench.open("game.pnet");
  await word("game.pnet", "trophy").waitFor();
  await workbench.statusBar(/structural conflict net: no.*conflict-free: yes/).waitFor();
  assert.doesNotMatch(await workbench.read("rivals.pnet"), /1 \+ 1/);
  await workbench.capture("across-files");
  await workbench.runCommand("File: Save All Files");
});

void test("an instance is a box that folds and unfolds", async () => {
  await workbench.open("production-line.pnet");
  await workbench.node("transition machine[0].load").waitFor();
  await workbench.capture("boxes");
  await workbench.node("instance machine[0]").locator(".label").click();
  await workbench.node("transition machine[0].load").waitFor({ state: "detached" });
  await workbench.capture("folded");
  await workbench.node("instance machine[0]").press("Enter");
  await workbench.node("transition machine[0].load").click();
  await workbench.preview.getByText("Fired: machine[0].load").waitFor();
});

void test("names stay text in hovers and pictures", async () => {
  await workbench.open("hostile.pnet");
  await workbench.preview.locator(".label", { hasText: "<img src=x>" }).waitFor();
  const hover = await workbench.hover(workbench.transitionName("t"), "[a](command:b)");
  const links = hover.locator(".hover-contents a");
  assert.deepEqual(await links.allInnerTexts(), ["Show witness of the conflict at <img src=x>%41"]);
  assert.equal(
    (await hover.locator("img").count()) + (await workbench.preview.locator("img").count()),
    0,
  );
  await links.click();
  await workbench.preview.getByText("has 1 of 2").waitFor();
});

void test("a net is exported, imported, and shows its runs", async () => {
  const { page } = workbench;
  await workbench.open("choice.pnet");
  await workbench.runCommand("pnet: Export Net…");
  await workbench.pick("LoLA");
  await workbench.acceptFileDialog("choice.lola");
  assert.match(await workbench.read("choice.lola"), /TRANSITION u\s+CONSUME s: 1;/);

  await workbench.runCommand("pnet: Show Net");
  await workbench.node("transition t").click();
  await workbench.runCommand("pnet: Import Net…");
  await workbench.acceptFileDialog("choice.lola");
  await page.locator('.monaco-editor[data-uri^="untitled"] .squiggly-info').waitFor();
  await workbench.preview.locator("#file", { hasText: "Untitled" }).waitFor();
  await workbench.runCommand("pnet: Show Runs");
  await workbench.preview.getByText("2 maximal runs").waitFor();
});

void test("a missing server says what to do, and a restart recovers", async () => {
  await workbench.open("choice.pnet");
  workbench.configure({ "pnet.server.path": "/no/such/pnet" });
  await workbench.statusBar("pnet: no server").waitFor();
  const message = workbench.page.locator(".notification-list-item", { hasText: "/no/such/pnet" });
  assert.match(await message.innerText(), /pnet\.server\.path/);

  workbench.configure({});
  await workbench.runCommand("pnet: Restart Server");
  await workbench.statusBar(/conflict-free: no/).waitFor();
});
