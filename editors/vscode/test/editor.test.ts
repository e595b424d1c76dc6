import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { Workbench } from "./workbench";

const workbench = new Workbench();
before(() => workbench.start());
after(() => workbench.stop());

void test("ochmanski gets squiggles, a hover with rivals, and a fix that works", async () => {
  await workbench.open("ochmanski.pnet");
  await workbench.squiggles("warning").waitFor();
  await workbench.squiggles("info").waitFor();
  await workbench.statusBar(/structural conflict net: no.*conflict-free: no/).waitFor();

  const hover = await workbench.hover(workbench.transitionName("a"));
  await hover.getByText("2 rivals").waitFor();
  assert.match(await hover.innerText(), /b at p, after c: they need 2 tokens, and it holds 1/);
  await workbench.page.keyboard.press("Escape");

  await workbench.applyQuickFix(workbench.squiggles("info"), "Add 1 token to");
  await workbench.squiggles("info").waitFor({ state: "detached" });
  await workbench.statusBar(/conflict-free: yes/).waitFor();
  assert.equal(await workbench.squiggles("warning").count(), 1);
});

void test("a missing server says what to do, and a restart recovers", async () => {
  workbench.configure({ "pnet.server.path": "/no/such/pnet" });
  await workbench.statusBar("pnet: no server").waitFor();
  const message = workbench.page.locator(".notification-list-item", { hasText: "/no/such/pnet" });
  assert.match(await message.innerText(), /pnet\.server\.path/);

  workbench.configure({});
  await workbench.runCommand("pnet: Restart Server");
  await workbench.statusBar(/structural conflict net: no/).waitFor();
});
