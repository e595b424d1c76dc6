// Takes the README's screenshot. With a folder as its argument, it also puts there the pictures
// that are worth a look after a change: four nets, in a light and a dark theme.
import * as fs from "node:fs";
import * as path from "node:path";
import { EXAMPLES, ROOT } from "./paths";
import { Workbench } from "./workbench";

/** Layout and colours have no event that says that they have settled. */
const SETTLE_MS = 2500;

async function shoot(theme: string, gallery?: string): Promise<void> {
  const workbench = new Workbench();
  const settings = {
    "workbench.colorTheme": theme,
    "breadcrumbs.enabled": false,
    "editor.hover.above": false,
    "editor.inlayHints.enabled": gallery ? "on" : "off",
    "editor.fontSize": 13,
  };
  const take = async (file: string): Promise<void> => {
    await workbench.page.waitForTimeout(SETTLE_MS);
    await workbench.page.screenshot({ path: file });
  };
  try {
    const philosophers = fs.readFileSync(path.join(EXAMPLES, "philosophers.pnet"), "utf8");
    workbench.add("forty.pnet", philosophers.replace("N = 5", "N = 40"));
    workbench.add("huge.pnet", philosophers.replace("N = 5", "N = 900"));
    await workbench.start(settings, { width: 1440, height: 900 });
    for (const name of gallery ? ["forty", "huge", "ochmanski", "deadlock"] : ["deadlock"]) {
      await workbench.open(`${name}.pnet`);
      await workbench.runCommand("pnet: Show Net");
      await workbench.preview.locator(".place").first().waitFor();
      await workbench.runCommand("View: Toggle Primary Side Bar Visibility");
      if (name === "ochmanski") {
        await workbench.lens("Show witness").click();
        await workbench.preview.getByText("has 2 of 3").waitFor();
        await workbench.hover(workbench.transitionName("c"), "2 rivals");
      }
      if (name === "deadlock") {
        await workbench.lens("Show counterexample").click();
        await workbench.preview.getByText("Nothing can fire.").waitFor();
      }
      await take(
        gallery
          ? path.join(gallery, `${name} ${theme}.png`)
          : path.join(ROOT, "docs", "images", "editor.png"),
      );
      await workbench.runCommand("View: Toggle Primary Side Bar Visibility");
    }
  } finally {
    await workbench.stop();
  }
}

async function main(gallery?: string): Promise<void> {
  await shoot("Light Modern", gallery);
  if (gallery) await shoot("Dark Modern", gallery);
}

void main(process.argv[2]);
