import * as vscode from "vscode";
import { exportNet, importNet } from "./convert";
import { ClaimMarks } from "./marks";
import { Preview } from "./preview";
import type { Finding } from "./protocol";
import { RunsView } from "./runs";
import { Server } from "./server";
import { StatusBar } from "./status";

let running: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const log = vscode.window.createOutputChannel("pnet", { log: true });
  const statusBar = new StatusBar();
  const marks = new ClaimMarks();
  const server = (running = new Server(context.extensionPath, log, statusBar, marks));
  const runs = new RunsView(server);
  let preview: Preview | undefined;
  const showPreview = (uri: vscode.Uri, finding?: Finding): void => {
    preview ??= new Preview(server, uri, context.extensionUri, () => (preview = undefined));
    preview.show(uri, finding);
  };
  const commands = {
    restartServer: () => server.restart(),
    showLog: () => log.show(),
    showPreview: withNet(({ uri }) => showPreview(uri)),
    showWitness: ({ uri, finding }: { uri: string; finding: Finding }) =>
      showPreview(vscode.Uri.parse(uri), finding),
    showRuns: withNet(({ uri }) => runs.show(uri)),
    import: async (file?: vscode.Uri) => importNet(await server.program(), file),
    export: withNet(async (document) => exportNet(await server.program(), document)),
  };
  context.subscriptions.push(
    log,
    statusBar,
    marks,
    ...Object.entries(commands).map(([name, run]) =>
      vscode.commands.registerCommand(`pnet.${name}`, run),
    ),
    vscode.workspace.registerTextDocumentContentProvider(RunsView.scheme, runs),
    vscode.workspace.onDidGrantWorkspaceTrust(() => server.restart()),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("pnet.server.path")) await server.restart();
    }),
  );
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}

/** A command about the active `.pnet` file, or else a visible one. */
function withNet(run: (document: vscode.TextDocument) => unknown): () => unknown {
  return () => {
    const { activeTextEditor, visibleTextEditors } = vscode.window;
    const editors = [activeTextEditor, ...visibleTextEditors];
    const editor = editors.find((editor) => editor?.document.languageId === "pnet");
    return editor
      ? run(editor.document)
      : vscode.window.showErrorMessage("Open a .pnet file first.");
  };
}
