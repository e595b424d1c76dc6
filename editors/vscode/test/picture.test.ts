// A newcomer's first minutes in real VS Code, and all that the picture does.
import assert from "node:assert/strict";
import { test } from "node:test";
import { centre, drag, isInView, nameHeight } from "./drawn";
import { Workbench, eventually } from "./workbench";

const at = (x: number, y: number) => `<graphics><position x="${x}" y="${y}"/></graphics>`;
const PNML = `<?xml version="1.0"?>
<pnml><net id="n" type="http://www.pnml.org/version-2009/grammar/ptnet"><page id="g">
<place id="ticket">${at(200, 40)}<initialMarking><text>1</text></initialMarking></place>
<transition id="tram">${at(80, 160)}</transition>
<transition id="t17"><name><text>bus</text></name>${at(320, 160)}</transition>
<place id="home">${at(200, 280)}</place>
<arc id="a" source="ticket" target="tram"/><arc id="b" source="ticket" target="t17"/>
<arc id="c" source="tram" target="home"/><arc id="d" source="t17" target="home"/>
</page></net></pnml>
`;

const ERRAND = `place out = 1, home, lost
transition tram: out -> home
transition walk: out -> lost
final home == 1
`;

const STREET = `place at[0] = 1
for i in 0..18 {
  place at[i + 1]
  transition "walk on to the next stop"[i]: at[i] -> at[i + 1]
}
`;

const workbench = new Workbench();
workbench.add("blank.pnet", "");
workbench.add("commute.pnml", PNML);
workbench.add("errand.pnet", ERRAND);
workbench.add("circuit.net", "* a resistor\nR1 in out 10k\n.end\n");
workbench.add("tina.net", "pl p (1)\ntr t p -> q\ntr u p -> q\n");
workbench.add("street.pnet", STREET);
workbench.add("crossing.pnet", `${STREET}transition stay: at[0] -> ()\n`);
workbench.openForTests();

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

void test("the graph marks the ends, a click goes there, and the export has that marking", async () => {
  const { preview, page } = workbench;
  await workbench.open("errand.pnet");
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
  assert.deepEqual((await workbench.read("errand.tex")).match(/tokens=.*\(n\d\)/g), [
    "tokens=1] (n1)",
  ]);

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
  assert.ok((await nameHeight(preview.locator("#detail-canvas"))) >= 10);
  assert.ok(await isInView(preview.locator("#detail-canvas .transition").last()));
});

void test("a wide net fits, the graph can be read, and the divider moves", async () => {
  const { preview, page } = workbench;
  await workbench.open("production-line.pnet");
  await workbench.runCommand("pnet: Show Reachability Graph");
  await workbench.node("transition machine[0].load").waitFor();
  await preview.locator(".state.current").waitFor();
  const fits = async () => assert.ok(await isInView(preview.locator("#canvas .paper")));
  await eventually(fits);
  assert.ok((await nameHeight(preview.locator("#detail-canvas"))) >= 10);
  assert.ok(await isInView(preview.locator(".state.current .shape")));
  await workbench.capture("wide-graph");

  const height = async () => (await preview.locator("#detail-canvas").boundingBox())?.height ?? NaN;
  const before = await height();
  await drag(page, preview.getByRole("separator", { name: "Size of the net" }), 0, -120);
  await eventually(async () => assert.ok(Math.abs((await height()) - before - 120) < 5));
  await fits();
  await preview.getByRole("separator", { name: "Size of the net" }).press("ArrowDown");
  await eventually(async () => assert.ok((await height()) < before + 100));
});

void test("the view follows a run through a large net", async () => {
  const { preview } = workbench;
  await workbench.open("street.pnet");
  await workbench.runCommand("pnet: Show Runs");
  await preview.locator("#file", { hasText: "street.pnet" }).waitFor();
  await preview.getByRole("button", { name: "Run 1:" }).click();
  await preview.getByText("18 of 18").waitFor();
  assert.ok(await isInView(preview.locator("#canvas .transition").last()));
  assert.ok(await isInView(preview.locator("#canvas .token")));
  assert.ok((await nameHeight(preview.locator("#canvas"))) >= 10);
  await workbench.capture("followed");
  await workbench.page.keyboard.press("r");
  await eventually(async () => assert.ok(await isInView(preview.locator("#canvas .paper"))));
});

void test("a conflict in a large net is shown whole, and large enough to read", async () => {
  const { preview } = workbench;
  await workbench.open("crossing.pnet");
  await workbench.lens("Show witness").click();
  await preview.getByText("has 1 of 2").waitFor();
  const rivals = await preview.locator(".competing").all();
  assert.equal(rivals.length, 3);
  for (const rival of rivals) assert.ok(await isInView(rival));
  assert.ok((await nameHeight(preview.locator("#canvas"))) >= 10);
  await workbench.capture("magnified");
});

void test("a double click fires once, and a click that comes too late does nothing", async () => {
  const { preview } = workbench;
  await workbench.open("choice.pnet");
  await workbench.node("transition t").dblclick();
  await preview.getByText("Fired: t", { exact: true }).waitFor();
  await workbench.page.keyboard.press("r");
  await preview.getByText("Click an enabled").waitFor();
  await preview.locator("#canvas").evaluate((canvas) => {
    for (const rival of [...canvas.querySelectorAll(".transition")].reverse())
      rival.dispatchEvent(new MouseEvent("click"));
  });
  await preview.locator(".selected[aria-label='transition t']").waitFor();
  assert.equal(await preview.locator("#fired").innerText(), "Fired: u");
  assert.ok(await preview.locator("#notice").isHidden());
});
