// A newcomer's first minutes in real VS Code, and all that the picture does.
import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import type { Locator } from "playwright-core";
import { Workbench } from "./workbench";

const at = (x: number, y: number) => `<graphics><position x="${x}" y="${y}"/></graphics>`;
const PNML = `<?xml version="1.0"?>
<pnml><net id="n" type="http://www.pnml.org/version-2009/grammar/ptnet"><page id="g">
<place id="ticket">${at(200, 40)}<initialMarking><text>1</text></initialMarking></place>
<transition id="tram">${at(80, 160)}</transition>
<transition id="bus">${at(320, 160)}</transition>
<place id="home">${at(200, 280)}</place>
<arc id="a" source="ticket" target="tram"/><arc id="b" source="ticket" target="bus"/>
<arc id="c" source="tram" target="home"/><arc id="d" source="bus" target="home"/>
</page></net></pnml>
`;

const ERRAND = `place out = 1, home, lost
transition tram: out -> home
transition walk: out -> lost
final home == 1
`;

const workbench = new Workbench();
workbench.add("blank.pnet", "");
workbench.add("commute.pnml", PNML);
workbench.add("errand.pnet", ERRAND);
workbench.add("circuit.net", "* a resistor\nR1 in out 10k\n.end\n");
workbench.add("tina.net", "pl p (1)\ntr t p -> q\ntr u p -> q\n");
before(() => workbench.start());
after(() => workbench.stop());

async function centre(node: Locator) {
  const box = await node.locator(".shape").boundingBox();
  assert.ok(box);
  return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
}

void test("an empty file says what to type, and the net grows before its places are declared", async () => {
  const { page, preview } = workbench;
  await workbench.open("blank.pnet");
  assert.match((await workbench.marks()).join(), /Type:\s+transition/);
  await workbench.runCommand("pnet: Show Net");
  await preview.getByText("The net grows here").waitFor();
  await workbench.capture("empty");

  await page.keyboard.insertText(
    "transition grind: beans -> powder\ntransition brew: water + powder -> coffee\n",
  );
  await preview.locator(".undeclared").nth(3).waitFor();
  await workbench.capture("sketch");
  await workbench.applyQuickFix(
    workbench.squiggles("error").first(),
    "Declare all 4 missing places",
  );
  await workbench.line(/place\sbeans,\spowder,\swater,\scoffee/);
  await preview.locator(".undeclared").first().waitFor({ state: "detached" });
  assert.equal(await preview.locator(".place").count(), 4);
  await preview.getByText("place p = 1").waitFor();
  await workbench.capture("declared");
  await workbench.runCommand("File: Revert File");
});

void test("other tools' files open live, with their positions, and other .net files are left alone", async () => {
  const { page, preview } = workbench;
  await workbench.open("commute.pnml");
  await workbench.squiggles("info").waitFor();
  await preview.locator("#file", { hasText: "commute.pnml" }).waitFor();
  await workbench.lens("Show witness").click();
  await preview.getByText("has 1 of 2").waitFor();
  const [top, bottom] = [
    await centre(workbench.node("place ticket")),
    await centre(workbench.node("place home")),
  ];
  assert.ok(Math.abs(top.x - bottom.x) < 2 && top.y < bottom.y);
  await workbench.capture("pnml");
  await workbench.node("transition bus").click();
  await preview.getByText("Fired: bus").waitFor();

  await workbench.open("tina.net");
  await workbench.statusBar(/conflict-free: no/).waitFor();
  await page.keyboard.press("Control+End");
  await page.keyboard.insertText("tr back q -> p\n");
  await workbench.node("transition back").waitFor();
  await workbench.runCommand("File: Revert File");

  await workbench.open("circuit.net");
  await workbench.statusBar("conflict-free").waitFor({ state: "detached" });
  assert.equal(await preview.locator("#file").innerText(), "tina.net");
  assert.equal(await workbench.squiggles("error").count(), 0);
});

void test("a node is moved by mouse or keyboard, in one step of undo, and a command clears it", async () => {
  const { page, preview } = workbench;
  await workbench.open("errand.pnet");
  const [home, out] = [workbench.node("place home"), workbench.node("place out")];
  const [from, other] = [await centre(home), await centre(out)];
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(from.x - 30, from.y - 110, { steps: 6 });
  await page.mouse.up();
  await workbench.line(/@at\(/);
  await preview.getByRole("button", { name: "Unpin" }).waitFor();
  const [to, still] = [await centre(home), await centre(out)];
  assert.ok(to.y - still.y < from.y - other.y - 50);
  await workbench.capture("dragged");
  await page.keyboard.press("Control+z");
  await workbench.line(/place\sout\s=\s1,\shome,\slost/);

  await preview.getByRole("button", { name: "Unpin" }).waitFor({ state: "hidden" });
  await workbench.node("transition walk").press("Shift+ArrowDown");
  await workbench.line(/@at\(/);
  await workbench.runCommand("pnet: Clear Positions");
  await workbench.line(/@at\(/, "detached");
});

void test("the graph marks the ends, a click goes there, and the export has that marking", async () => {
  const { preview, page } = workbench;
  await workbench.runCommand("pnet: Show Reachability Graph");
  await preview.locator(".state.final[aria-label='marking home']").waitFor();
  await preview.locator(".state.deadlock[aria-label='marking lost']").click();
  await preview.getByText("Fired: walk").waitFor();
  await workbench.capture("graph");
  await workbench.node("marking home").press("Enter");
  await preview.getByText("Fired: tram").waitFor();
  await page.keyboard.press("r");
  await preview.locator(".current[aria-label='marking out']").waitFor();
  await page.keyboard.press("t");
  await page.keyboard.press("Enter");
  await preview.locator(".current[aria-label='marking home']").waitFor();

  await workbench.runCommand("pnet: Export Picture…");
  await workbench.pick("The net as TikZ");
  await workbench.acceptFileDialog("errand.tex");
  assert.match(await workbench.read("errand.tex"), /\[place\] \(n0\).*tokens=1\] \(n1\)/s);
  await workbench.runCommand("View: Focus First Editor Group");
  await workbench.runCommand("File: Revert File");

  await workbench.open("stop-and-wait.pnet");
  await workbench.runCommand("pnet: Show Reachability Graph");
  await preview.getByText("ω stands for").waitFor();
  await workbench.capture("coverability");
});

void test("a click on a run plays it and shows its process", async () => {
  const { preview } = workbench;
  await workbench.open("workflow.pnet");
  await workbench.runCommand("pnet: Show Runs");
  await preview.getByRole("button", { name: "Run 1:" }).click();
  await preview.getByText("Nothing can fire").waitFor();
  const fired = (await preview.locator("#fired").innerText()).split(",");
  assert.ok(fired.length > 3);
  assert.equal(await preview.locator("#detail-canvas .transition").count(), fired.length);
  await workbench.capture("runs");
});

void test("New Net… opens a template beside its picture, and the walkthrough leads there", async () => {
  const { page } = workbench;
  await workbench.runCommand("pnet: New Net…");
  await workbench.pick("Dining philosophers");
  await workbench.node("transition left[0]").waitFor();
  await workbench.capture("template");

  await workbench.runCommand("Welcome: Open Walkthrough...");
  await workbench.pick("Get Started with pnet");
  await page
    .locator(".getting-started-step", { hasText: "Write a net" })
    .getByText("New Net…")
    .waitFor();
  await page.waitForTimeout(1000);
  await workbench.capture("walkthrough");
});
