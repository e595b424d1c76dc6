// What is drawn after drags, undo, reloads, closed tabs and renames, in real VS Code.
import assert from "node:assert/strict";
import { test } from "node:test";
import { type Point, centre, drag, marking, positions } from "./drawn";
import { Workbench, eventually } from "./workbench";

const LAUNDRY = `place dirty = 1, wet, dry, worn
transition wash: dirty -> wet
transition hang: wet -> dry
transition tumble: wet -> dry
transition wear: dry -> worn
`;
const KETTLE = "module Kettle() {\n  place cold = 1, hot\n  transition boil: cold -> hot\n}\n";
const kitchen = (library: string): string =>
  `import Kettle from "${library}"\ninstance kettle = Kettle()\n`;

const workbench = new Workbench();
for (const name of ["undone", "closed", "notices", "renamed"])
  workbench.add(`${name}.pnet`, LAUNDRY);
workbench.add("appliances/kettle.pnet", KETTLE);
workbench.add("kitchen.pnet", kitchen("appliances/kettle.pnet"));
workbench.add("notes.txt", "No net.\n");
workbench.openForTests();

type Positions = Record<string, Point>;

async function show(file: string, node: string): Promise<Positions> {
  await workbench.open(file);
  await workbench.runCommand("pnet: Show Net");
  await workbench.preview.locator("#file", { hasText: file }).waitFor();
  await workbench.node(node).waitFor();
  return positions(workbench.preview);
}

function draws(expected: Positions): Promise<void> {
  return eventually(async () => assert.deepEqual(await positions(workbench.preview), expected));
}

function marks(...places: string[]): Promise<void> {
  return eventually(async () => assert.deepEqual(await marking(workbench.preview), places));
}

async function fire(transition: string): Promise<void> {
  await workbench.node(`transition ${transition}`).click();
  await workbench.preview.locator("#fired", { hasText: transition }).waitFor();
}

/** Drags a node, which must land where it is dropped while all others stay. */
async function move(node: string, right: number, down: number): Promise<Positions> {
  const { page, preview } = workbench;
  const was = await positions(preview);
  const dropped = await drag(page, workbench.node(node), right, down);
  await eventually(async () => assert.notDeepEqual((await positions(preview))[node], was[node]));
  const [is, landed] = [await positions(preview), await centre(workbench.node(node))];
  assert.deepEqual({ ...is, [node]: was[node] }, was);
  assert.ok(Math.hypot(landed.x - dropped.x, landed.y - dropped.y) < 3);
  return is;
}

async function rename(item: string, name: string): Promise<void> {
  const { page } = workbench;
  // Unlike a click, its menu gives it the focus without opening it.
  await (await workbench.explorerItem(item)).click({ button: "right" });
  await page.getByRole("menuitem", { name: "Rename..." }).waitFor();
  await page.keyboard.press("Escape");
  await page.keyboard.press("F2");
  await page.locator(".explorer-item input").fill(name);
  await page.keyboard.press("Enter");
}

void test("renaming a library or its folder with no net open updates the imports", async () => {
  const { page } = workbench;
  const renames = [
    ["appliances", "gear", "gear/kettle.pnet"],
    ["kettle.pnet", "pot.pnet", "gear/pot.pnet"],
  ] as const;
  await page.getByRole("treeitem").first().waitFor();
  for (const [item, name, library] of renames) {
    // It answers once the extension is active, and starts no server.
    await workbench.runCommand("pnet: Show Net");
    await page.locator(".notification-list-item", { hasText: "Open a net first" }).waitFor();
    if (item.endsWith(".pnet")) await (await workbench.explorerItem("gear")).click();
    await rename(item, name);
    await page.getByRole("dialog").getByRole("button", { name: "OK" }).click();
    await workbench.tab("kitchen.pnet").click();
    await workbench.line(new RegExp(library));
    await workbench.page.getByRole("treeitem", { name, exact: true }).waitFor();
    await workbench.runCommand("File: Save All Files");
    await workbench.holds("kitchen.pnet", kitchen(library));
    await workbench.runCommand("View: Close All Editors");
    await workbench.tab("kitchen.pnet").waitFor({ state: "detached" });
    await workbench.reload();
  }
  await show("kitchen.pnet", "transition kettle.boil");
  await marks("kettle.cold");
});

void test("a drag moves one node, and the picture and each game outlast a reload", async () => {
  await show("choice.pnet", "transition t");
  await fire("u");
  await show("workflow.pnet", "transition register");
  const moved = await move("transition check stock", 0, -30);
  await fire("register");
  await workbench.page.keyboard.press("Control+s");
  await workbench.holds("workflow.pnet", /@at\(/);
  await workbench.capture("dragged");

  await workbench.reload();
  await draws(moved);
  await marks("credit unknown", "stock unknown");
  await workbench.tab("choice.pnet").click();
  await workbench.preview.getByText("Fired: u").waitFor();
  await marks();
  await workbench.tab("workflow.pnet").click();
  await marks("credit unknown", "stock unknown");
  await draws(moved);
});

void test("Ctrl+Z and Ctrl+Y go through firings and moves, and leave typing alone", async () => {
  const { keyboard } = workbench.page;
  const start = await show("undone.pnet", "place dry");
  const first = await move("transition wear", 0, 70);
  const second = await move("place dirty", 10, -60);
  await workbench.editor("undone.pnet").click();
  await keyboard.press("Control+End");
  await keyboard.type("// typed");
  await fire("wash");
  await marks("wet");

  await keyboard.press("Control+z");
  await marks("dirty");
  await draws(second);
  await keyboard.press("Control+z");
  await draws(first);
  await keyboard.press("Control+z");
  await draws(start);
  await keyboard.press("Control+s");
  await workbench.holds("undone.pnet", `${LAUNDRY}// typed`);

  await keyboard.press("Control+y");
  await draws(first);
  await keyboard.press("Control+Shift+z");
  await keyboard.press("Control+y");
  await marks("wet");
  await draws(second);

  await workbench.preview.getByRole("button", { name: "Unpin" }).click();
  await draws(start);
  await workbench.node("place worn").press("Shift+ArrowDown");
  const { x, y } = start["place worn"] as Point;
  await draws({ ...start, "place worn": { x, y: y + 20 } });
  await keyboard.press("Control+s");
});

void test("folding moves no node, and a fold outlasts a switch", async () => {
  const start = await show("production-line.pnet", "transition machine[0].load");
  const box = workbench.node("instance machine[0]");
  const rest = Object.entries(start).filter(([name]) => !name.includes("machine[0]."));
  await box.press("Enter");
  await draws(Object.fromEntries(rest));
  await show("choice.pnet", "transition t");
  await workbench.tab("production-line.pnet").click();
  await draws(Object.fromEntries(rest));
  await box.press("Enter");
  await draws(start);
});

void test("the picture goes on working when the text's tab is closed", async () => {
  const { page, preview } = workbench;
  // A single click opens a tab that the next one replaces.
  await (await workbench.explorerItem("closed.pnet")).click();
  await workbench.editor("closed.pnet").waitFor();
  await workbench.runCommand("pnet: Show Net");
  await preview.locator("#file", { hasText: "closed.pnet" }).waitFor();
  await fire("wash");
  await (await workbench.explorerItem("notes.txt")).click();
  await workbench.editor("notes.txt").waitFor();
  await workbench.tab("closed.pnet").waitFor({ state: "detached" });

  await fire("hang");
  await marks("dry");
  assert.equal(await preview.locator("#fired").innerText(), "Fired: wash, hang");
  assert.ok(await preview.locator("#notice").isHidden());
  await workbench.statusBar(/conflict-free: no/).waitFor();
  assert.equal(await workbench.tab("closed.pnet").count(), 0);
  await move("place worn", 0, 50);
  // An unsaved change gets a tab again, and that does not cover the picture.
  await workbench.tab("closed.pnet").waitFor();
  await page.keyboard.press("Control+s");
  await workbench.holds("closed.pnet", /@at\(/);
  await workbench.capture("closed");
});

void test("a game goes with its file to a new name", async () => {
  await show("renamed.pnet", "place dry");
  await fire("wash");
  await rename("renamed.pnet", "moved.pnet");
  await workbench.preview.locator("#file", { hasText: "moved.pnet" }).waitFor();
  await marks("wet");
});

void test("a new net is saved from its picture, and keeps its game", async () => {
  const { page, preview } = workbench;
  await workbench.runCommand("pnet: New Net…");
  await workbench.pick("Mutual exclusion");
  await fire("ask[0]");
  await page.keyboard.press("Control+s");
  await workbench.acceptFileDialog("mine.pnet");
  await preview.locator("#file", { hasText: "mine.pnet" }).waitFor();
  await marks("idle[1]", "mutex", "waiting[0]");
  assert.ok(await preview.locator("#notice").isHidden());
});

void test("a notice is true, and goes when it no longer is", async () => {
  const { page, preview } = workbench;
  await show("notices.pnet", "place dry");
  await workbench.runCommand("pnet: Clear Positions");
  await page.locator(".notification-list-item", { hasText: "to clear" }).waitFor();

  await workbench.editor("notices.pnet").click();
  await page.keyboard.press("Control+End");
  await page.keyboard.type("+");
  await preview.getByText("The text has errors").waitFor();
  await drag(page, workbench.node("place dry"), 0, 40);
  await preview.getByText("once the errors are mended").waitFor();
  await workbench.editor("notices.pnet").click();
  await page.keyboard.press("Control+End");
  await page.keyboard.press("Backspace");
  await preview.locator("#notice").waitFor({ state: "hidden" });
});
