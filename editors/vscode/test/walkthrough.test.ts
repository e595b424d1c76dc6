import assert from "node:assert/strict";
import { test } from "node:test";
import { Workbench, eventually } from "./workbench";

const workbench = new Workbench();
workbench.add("notes.txt", "No net.\n");
workbench.openForTests();

void test("each step of the walkthrough can be read and done beside the net", async () => {
  const { page, preview } = workbench;
  const step = (title: string) => page.locator(".getting-started-step", { hasText: title });
  const done = (title: string) => step(title).locator(".codicon.complete").waitFor();
  await page.getByRole("treeitem").first().waitFor();
  await workbench.runCommand("Welcome: Open Walkthrough...");
  await workbench.pick("Get Started with pnet");
  await step("Write a net").getByText("New Net…").waitFor();
  await workbench.capture("walkthrough");
  await step("Write a net").getByText("New Net…").click();
  await workbench.pick("Dining philosophers");
  await done("Write a net");
  await workbench.line(/Look\sat/);
  assert.equal(await page.locator(".view-line", { hasText: ".pnet" }).count(), 0);

  await step("Play it").getByText("Play it").click();
  await step("Play it").getByText("Show Net").click();
  await workbench.node("transition left[0]").waitFor();
  assert.equal(await step("Play it").locator(".codicon.complete").count(), 0);
  await workbench.node("transition left[0]").click();
  await done("Play it");

  await step("Say what you meant").getByText("Say what you meant").click();
  await step("Say what you meant").getByText("expect deadlock-free").waitFor();
  await workbench.capture("walkthrough-claim");
  // The firing selects its transition's line, which may scroll the text back up.
  await eventually(async () => {
    await page.locator('.monaco-editor[data-uri^="untitled"]').click();
    await page.keyboard.press("Control+End");
    await workbench.lens("Show counterexample").click({ timeout: 5000 });
  });
  await done("Say what you meant");

  await step("See all").getByText("See all").click();
  await step("See all").getByText("Show Reachability Graph").click();
  await preview.locator(".state.current").waitFor();
  await done("See all");
  await workbench.capture("walkthrough-graph");
});

void test("Show Net finds a net in the next tab", async () => {
  await workbench.tab("Net: Untitled-1").getByRole("button", { name: "Close" }).click();
  await workbench.runCommand("View: Join All Editor Groups");
  await workbench.open("notes.txt");
  await workbench.runCommand("pnet: Show Net");
  await workbench.node("transition left[0]").waitFor();
});
