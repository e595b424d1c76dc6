// Edits of `@at`, which the server works out.
import * as vscode from "vscode";
import type { Change, Range } from "./protocol";
import type { Server } from "./server";

export function toRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

/** Applies it as one step of undo, and gives what the user should know of it. */
export async function applyChange(
  uri: vscode.Uri,
  { version, edits, notice }: Change,
): Promise<string | undefined> {
  const document = await vscode.workspace.openTextDocument(uri);
  const edit = new vscode.WorkspaceEdit();
  for (const { range, newText } of edits) edit.replace(uri, toRange(range), newText);
  const isApplied = document.version === version && (await vscode.workspace.applyEdit(edit));
  return isApplied ? (notice ?? undefined) : "The text has changed meanwhile, or cannot be edited.";
}

export async function clearPositions(server: Server, uri: vscode.Uri): Promise<string | undefined> {
  return applyChange(
    uri,
    await server.request<Change>("pnet/clearPositions", { textDocument: { uri: uri.toString() } }),
  );
}
