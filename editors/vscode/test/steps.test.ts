import assert from "node:assert/strict";
import { test } from "node:test";
import { Workbench } from "./workbench";

const MILL = `place grain = 3, hopper, flour
transition "<b>pour</b>": grain -> hopper
transition grind: 3*hopper -> flour
expect never flour > 0
`;

const workbench = new Workbench();
workbench.add("mill.pnet", MILL);
workbench.openForTests();

void test("a counterexample lists its steps, and a click goes to one", async () => {
  const { preview } = workbench;
  const steps = preview.getByRole("group", { name: "Steps" });
  const isAt = (step: number) => preview.getByText(`${step} of 4`, { exact: true }).waitFor();
  await workbench.open("mill.pnet");
  await workbench.lens("Show counterexample").click();
  await isAt(4);
  const rows = await steps.getByRole("button").allInnerTexts();
  assert.deepEqual(
    rows.map((row) => row.split("\n")),
    [
      ["1", '"<b>pour</b>"', "grain 3 → 2, hopper 0 → 1"],
      ["2", '"<b>pour</b>"', "grain 2 → 1, hopper 1 → 2"],
      ["3", '"<b>pour</b>"', "grain 1 → 0, hopper 2 → 3"],
      ["4", "grind", "hopper 3 → 0, flour 0 → 1"],
    ],
  );
  await workbench.capture("steps");

  await steps.getByRole("button").nth(1).click();
  await isAt(2);
  assert.equal(await preview.locator("#fired").innerText(), "Fired: <b>pour</b>, <b>pour</b>");
  assert.match(await steps.locator("[aria-current]").innerText(), /^2/);
  await steps.getByRole("button").nth(3).press("Enter");
  await preview.getByText("has 1", { exact: true }).waitFor();

  await preview.getByRole("button", { name: "Reset" }).click();
  await steps.waitFor({ state: "hidden" });
});
