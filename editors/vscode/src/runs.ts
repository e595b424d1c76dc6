import * as vscode from "vscode";
import { type Server, reason } from "./server";

/** A read-only document with the runs of a file. */
export class RunsView implements vscode.TextDocumentContentProvider {
  static readonly scheme = "pnet-runs";
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changes.event;

  constructor(private readonly server: Server) {}

  async show(file: vscode.Uri): Promise<void> {
    const uri = vscode.Uri.from({
      scheme: RunsView.scheme,
      path: `${file.path} (runs)`,
      query: file.toString(),
    });
    this.changes.fire(uri);
    const document = await vscode.window.withProgress(
      { location: vscode.ProgressLocation.Window, title: "Following the runs" },
      () => vscode.workspace.openTextDocument(uri),
    );
    await vscode.window.showTextDocument(document, vscode.ViewColumn.Beside);
  }

  provideTextDocumentContent(uri: vscode.Uri): Promise<string> {
    const params = { textDocument: { uri: uri.query } };
    return this.server.request<string>("pnet/runs", params).catch(reason);
  }
}
