// Keeps imports right when files are renamed, also in a window whose server has not started yet.
import * as vscode from "vscode";
import type { Server } from "./server";

type Renames = vscode.FileRenameEvent["files"];

export function followRenames(server: Server): vscode.Disposable {
  return vscode.workspace.onWillRenameFiles((event) => event.waitUntil(edit(server, event.files)));
}

async function edit(server: Server, renames: Renames): Promise<vscode.WorkspaceEdit | undefined> {
  for (const { oldUri } of renames)
    if (await mayHoldNets(server, oldUri)) return server.editForRenames(renames);
}

async function mayHoldNets(server: Server, uri: vscode.Uri): Promise<boolean> {
  if (uri.scheme !== "file") return false;
  if (uri.path.endsWith(".pnet")) return true;
  if (!((await vscode.workspace.fs.stat(uri)).type & vscode.FileType.Directory)) return false;
  if (server.isAwake) return true;
  // Most folders have no net, and need not start the server.
  const nets = new vscode.RelativePattern(uri, "**/*.pnet");
  return (await vscode.workspace.findFiles(nets, null, 1)).length > 0;
}

/** Where a file is after these renames, if they concern it. */
export function movedBy(renames: Renames, uri: vscode.Uri): vscode.Uri | undefined {
  const rename = renames.find(({ oldUri }) =>
    `${uri.toString()}/`.startsWith(`${oldUri.toString()}/`),
  );
  return rename && vscode.Uri.joinPath(rename.newUri, uri.path.slice(rename.oldUri.path.length));
}
