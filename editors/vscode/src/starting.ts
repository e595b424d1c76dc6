// The first steps: a new net from a template, and the hint in an empty file.
import * as vscode from "vscode";
import templates from "../templates.json";

const HINT = "Type:  transition brew: beans -> coffee";

/** Gives the text of a new net, unless the user thought better of it. */
export async function chooseTemplate(extension: vscode.Uri): Promise<string | undefined> {
  const empty = {
    label: "Empty",
    detail: "Start with a transition, and watch the net grow",
    file: "",
  };
  const choice = await vscode.window.showQuickPick([...templates, empty], {
    placeHolder: "Start a new net from",
  });
  if (!choice) return;
  const bytes =
    choice.file &&
    (await vscode.workspace.fs.readFile(
      vscode.Uri.joinPath(extension, "dist", "templates", choice.file),
    ));
  // The other examples are not beside the new net.
  return Buffer.from(bytes)
    .toString()
    .replace(/^\/\/ `[^`]*\.pnet`.*\r?\n/gm, "");
}

export function hintInEmptyFiles(): vscode.Disposable {
  const type = vscode.window.createTextEditorDecorationType({
    after: {
      contentText: HINT,
      color: new vscode.ThemeColor("editorGhostText.foreground"),
      fontStyle: "italic",
    },
  });
  const render = (): void => {
    for (const editor of vscode.window.visibleTextEditors) {
      const { document } = editor;
      const isEmpty =
        document.languageId === "pnet" &&
        document.lineCount < 10 &&
        document.getText().trim() === "";
      editor.setDecorations(type, isEmpty ? [new vscode.Range(0, 0, 0, 0)] : []);
    }
  };
  render();
  return vscode.Disposable.from(
    type,
    vscode.window.onDidChangeVisibleTextEditors(render),
    vscode.workspace.onDidOpenTextDocument(render),
    vscode.workspace.onDidChangeTextDocument(render),
  );
}
