// What the walkthrough in package.json needs.
import * as vscode from "vscode";

/** Marks a step as done. Its command alone would not tell, as that can be cancelled. */
export function tick(step: "write" | "play" | "claim" | "explore" | "share"): void {
  void vscode.commands.executeCommand("setContext", `pnet.done.${step}`, true);
}

/**
 * Keeps the walkthrough in view, and gives the columns for a text and its picture: one above the
 * other, as three side by side are too narrow. A window that is split already stays as it is.
 */
export async function makeRoom(): Promise<[vscode.ViewColumn, vscode.ViewColumn] | undefined> {
  if (vscode.window.tabGroups.all.length > 1) return;
  await vscode.commands.executeCommand("vscode.setEditorLayout", {
    orientation: 0,
    groups: [{ size: 0.4 }, { size: 0.6, groups: [{ size: 0.42 }, { size: 0.58 }] }],
  });
  return [vscode.ViewColumn.Two, vscode.ViewColumn.Three];
}
