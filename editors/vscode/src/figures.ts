import * as vscode from "vscode";
import type { Server } from "./server";
import { tick } from "./walkthrough";

const FORMATS = [
  { format: "svg", name: "SVG", extension: ".svg" },
  { format: "tikz", name: "TikZ", extension: ".tex" },
];

/** Saves one of the pictures that are on show. `game` has the parameters that drew them. */
export async function exportFigure(
  server: Server,
  source: vscode.Uri,
  game: object,
  views: string[],
): Promise<void> {
  const choices = views.flatMap((view) =>
    FORMATS.map(({ format, name, extension }) => ({
      label: `The ${view} as ${name}`,
      description: extension,
      view,
      format,
    })),
  );
  const choice = await vscode.window.showQuickPick(choices, {
    placeHolder: "Export the picture as it stands",
  });
  if (!choice) return;
  const { view, format, description } = choice;
  const text = await server.request<string>("pnet/figure", { ...game, view, format });
  const path = source.path.replace(
    /(\.[^./]*)?$/,
    (view === "net" ? "" : `-${view}`) + description,
  );
  const target = await vscode.window.showSaveDialog({
    defaultUri: source.scheme === "untitled" ? undefined : source.with({ path }),
  });
  if (!target) return;
  await vscode.workspace.fs.writeFile(target, Buffer.from(text));
  tick("share");
}
