import * as vscode from "vscode";
import type { Status, Verdict } from "./protocol";

const SIGNS: Record<Verdict, { sign: string; colour: string }> = {
  yes: { sign: "✓", colour: "testing.iconPassed" },
  no: { sign: "✗", colour: "editorError.foreground" },
  unknown: { sign: "?", colour: "editorInfo.foreground" },
};

/** Draws the verdict after each claim, faded while it is that on an older text. */
export class ClaimMarks implements vscode.Disposable {
  private readonly type = vscode.window.createTextEditorDecorationType({
    after: { margin: "0 0 0 1ch" },
  });
  private readonly statuses = new Map<string, Status>();
  private readonly resources = vscode.Disposable.from(
    this.type,
    vscode.window.onDidChangeVisibleTextEditors(() => this.render()),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => this.statuses.delete(uri.toString())),
  );

  update(status: Status): void {
    this.statuses.set(status.uri, status);
    this.render();
  }

  clear(): void {
    this.statuses.clear();
    this.render();
  }

  dispose(): void {
    this.resources.dispose();
  }

  private render(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const status = this.statuses.get(editor.document.uri.toString());
      // The ranges of another version are wrong here, and the editor moves the marks that it has.
      if (status && status.version !== editor.document.version) continue;
      const marks = (status?.claims ?? []).map(({ range: { end }, verdict, stale }) => ({
        range: new vscode.Range(end.line, end.character, end.line, end.character),
        renderOptions: {
          after: {
            contentText: SIGNS[verdict].sign,
            color: new vscode.ThemeColor(stale ? "disabledForeground" : SIGNS[verdict].colour),
          },
        },
      }));
      editor.setDecorations(this.type, marks);
    }
  }
}
