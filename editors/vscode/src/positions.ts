// Edits of `@at`, which the server works out.
import * as vscode from "vscode";
import type { Board } from "./board";
import type { History } from "./history";
import type { Change, Range } from "./protocol";
import type { Server } from "./server";

export function toRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

/** Applies it as one step of undo, and gives what the user should know of it. */
async function applyChange(
  uri: vscode.Uri,
  { version, edits, notice }: Change,
  history?: History,
): Promise<string | undefined> {
  if (edits.length === 0) return notice ?? undefined;
  const document = await vscode.workspace.openTextDocument(uri);
  if (document.version !== version) return "The text has changed meanwhile. Try again.";
  const before = document.getText();
  const edit = new vscode.WorkspaceEdit();
  for (const { range, newText } of edits) edit.replace(uri, toRange(range), newText);
  if (!(await vscode.workspace.applyEdit(edit))) return "The text cannot be edited.";
  history?.edited(before, document.getText());
  return notice ?? undefined;
}

export async function moveNode(
  server: Server,
  board: Board,
  node: string,
  by: [number, number],
): Promise<string | undefined> {
  const change = await server.request<Change>("pnet/move", { ...board.params(), node, by });
  return applyChange(board.uri, change, board.history);
}

export async function clearPositions(
  server: Server,
  uri: vscode.Uri,
  history?: History,
): Promise<string | undefined> {
  const params = { textDocument: { uri: uri.toString() } };
  return applyChange(uri, await server.request<Change>("pnet/clearPositions", params), history);
}
