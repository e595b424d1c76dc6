import * as vscode from "vscode";

/** The type of the picture's panel. */
export const PREVIEW = "pnet.preview";

export function tabUri({ input }: vscode.Tab): vscode.Uri | undefined {
  return input instanceof vscode.TabInputText ? input.uri : undefined;
}

export function hasTab({ tabs }: vscode.TabGroup, uri: vscode.Uri): boolean {
  return tabs.some((tab) => tabUri(tab)?.toString() === uri.toString());
}

/** Where a text opens without covering the picture: where it has a tab, if it has one. */
export function textColumn(uri?: vscode.Uri): vscode.ViewColumn {
  const { all, activeTabGroup } = vscode.window.tabGroups;
  const free = [activeTabGroup, ...all].filter(({ activeTab }) => {
    const input = activeTab?.input;
    return !(input instanceof vscode.TabInputWebview && input.viewType.endsWith(PREVIEW));
  });
  const group =
    free.find((group) => uri && hasTab(group, uri)) ??
    free.find(({ activeTab }) => activeTab && tabUri(activeTab)) ??
    free[0];
  return group?.viewColumn ?? vscode.ViewColumn.Beside;
}
