import * as vscode from "vscode";
import type { KeptBoard } from "./board";
import { PREVIEW, textColumn } from "./columns";
import { exportNet, importNet } from "./convert";
import { NetFiles } from "./files";
import { ClaimMarks } from "./marks";
import { clearPositions } from "./positions";
import { Preview, newPanel } from "./preview";
import type { Finding } from "./protocol";
import { followRenames } from "./renames";
import { Server } from "./server";
import { chooseTemplate, hintInEmptyFiles } from "./starting";
import { StatusBar } from "./status";
import { makeRoom, tick } from "./walkthrough";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("pnet", { log: true });
  let preview: Preview | undefined;
  const statusBar = new StatusBar(() => preview?.visibleText);
  const marks = new ClaimMarks();
  const server = (running = new Server(context.extensionPath, log, statusBar, marks));
  const files = new NetFiles(server, (uri) => statusBar.forget(uri));
  const startPreview = (
    panel: vscode.WebviewPanel,
    uri: vscode.Uri,
    kept: KeptBoard[],
  ): Preview => {
    panel.onDidDispose(() => (preview = undefined));
    return (preview = new Preview(server, files, context.extensionUri, panel, uri, kept));
  };
  const showPreview = (uri: vscode.Uri, column = vscode.ViewColumn.Beside): Preview => {
    preview?.show(uri);
    return preview ?? startPreview(newPanel(column), uri, []);
  };
  const serializer: vscode.WebviewPanelSerializer<{ boards?: KeptBoard[] } | undefined> = {
    deserializeWebviewPanel(panel, state) {
      const kept = state?.boards ?? [];
      const [latest, active] = [kept.at(-1), vscode.window.activeTextEditor?.document];
      const uri =
        active && files.isNet(active) ? active.uri : latest && vscode.Uri.parse(latest.uri);
      if (uri && !preview) startPreview(panel, uri, kept);
      else panel.dispose();
      return Promise.resolve();
    },
  };

  const withNet =
    (run: (document: vscode.TextDocument) => unknown) => async (): Promise<unknown> => {
      const document = await files.nearest(preview?.uri);
      return document ? run(document) : offerNewNet();
    };
  const commands = {
    restartServer: () => server.restart(),
    showLog: () => log.show(),
    new: async (caller?: unknown) => {
      const content = await chooseTemplate(context.extensionUri);
      if (content === undefined) return;
      const columns = caller === "walkthrough" ? await makeRoom() : undefined;
      const document = await vscode.workspace.openTextDocument({ language: "pnet", content });
      await vscode.window.showTextDocument(document, columns?.[0] ?? textColumn());
      showPreview(document.uri, columns?.[1]);
      tick("write");
    },
    showPreview: withNet(({ uri }) => void showPreview(uri)),
    showWitness: ({ uri, finding }: { uri: string; finding: Finding }) => {
      showPreview(vscode.Uri.parse(uri)).play(finding);
      tick("claim");
    },
    showGraph: withNet(({ uri }) => showPreview(uri).showDetail("graph")),
    showRuns: withNet(({ uri }) => showPreview(uri).showDetail("runs")),
    exportPicture: withNet(({ uri }) => showPreview(uri).export()),
    clearPositions: withNet(async ({ uri }) => {
      const isPictured = uri.toString() === preview?.uri.toString();
      const notice = await (isPictured ? preview?.clearPositions() : clearPositions(server, uri));
      if (notice) void vscode.window.showInformationMessage(notice);
    }),
    import: async (file?: vscode.Uri) => importNet(await server.program(), textColumn(), file),
    export: withNet(async (document) => exportNet(await server.program(), document)),
  };
  context.subscriptions.push(
    log,
    statusBar,
    marks,
    files,
    hintInEmptyFiles(),
    followRenames(server),
    vscode.window.registerWebviewPanelSerializer(PREVIEW, serializer),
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
