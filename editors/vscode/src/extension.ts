import * as vscode from "vscode";
import { exportNet, importNet } from "./convert";
import { NetFiles } from "./files";
import { ClaimMarks } from "./marks";
import { clearPositions } from "./positions";
import { Preview } from "./preview";
import type { Finding } from "./protocol";
import { Server } from "./server";
import { hintInEmptyFiles, newNet } from "./starting";
import { StatusBar } from "./status";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("pnet", { log: true });
  const statusBar = new StatusBar();
  const marks = new ClaimMarks();
  const server = (running = new Server(context.extensionPath, log, statusBar, marks));
  const files = new NetFiles(server, (uri) => statusBar.forget(uri));
  let preview: Preview | undefined;
  const showPreview = (uri: vscode.Uri): Preview => {
    preview ??= new Preview(server, uri, context.extensionUri, () => (preview = undefined));
    preview.show(uri);
    return preview;
  };

  /** A command about the active net, or else a visible one, or the one in the picture. */
  const withNet = (run: (document: vscode.TextDocument) => unknown) => (): unknown => {
    const { activeTextEditor, visibleTextEditors } = vscode.window;
    const pictured = vscode.workspace.textDocuments.find((document) =>
      preview?.shows(document.uri),
    );
    const documents = [
      activeTextEditor?.document,
      pictured,
      ...visibleTextEditors.map((editor) => editor.document),
    ];
    const document = documents.find((document) => document && files.isNet(document));
    return document ? run(document) : offerNewNet();
  };
  const commands = {
    restartServer: () => server.restart(),
    showLog: () => log.show(),
    new: async () => {
      const uri = await newNet(context.extensionUri);
      if (uri) showPreview(uri);
    },
    showPreview: withNet(({ uri }) => void showPreview(uri)),
    showWitness: ({ uri, finding }: { uri: string; finding: Finding }) =>
      showPreview(vscode.Uri.parse(uri)).play(finding),
    showGraph: withNet(({ uri }) => showPreview(uri).showDetail("graph")),
    showRuns: withNet(({ uri }) => showPreview(uri).showDetail("runs")),
    exportPicture: withNet(({ uri }) => showPreview(uri).export()),
    clearPositions: withNet(async ({ uri }) => {
      const notice = await clearPositions(server, uri);
      if (notice) void vscode.window.showInformationMessage(notice);
    }),
    import: async (file?: vscode.Uri) => importNet(await server.program(), file),
    export: withNet(async (document) => exportNet(await server.program(), document)),
  };
  context.subscriptions.push(
    log,
    statusBar,
    marks,
    files,
    hintInEmptyFiles(),
    files.onActiveNet((uri) => preview?.follow(uri)),
    ...Object.entries(commands).map(([name, run]) =>
      vscode.commands.registerCommand(`pnet.${name}`, run),
    ),
    vscode.workspace.onDidGrantWorkspaceTrust(() => server.restartIfAwake()),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("pnet.server.path")) await server.restartIfAwake();
    }),
  );
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}

async function offerNewNet(): Promise<void> {
  if (await vscode.window.showErrorMessage("Open a net first.", "New Net…"))
    await vscode.commands.executeCommand("pnet.new");
}
