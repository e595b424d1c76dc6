import * as vscode from "vscode";
import { Server } from "./server";
import { StatusBar } from "./status";

let server: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const log = vscode.window.createOutputChannel("pnet", { log: true });
  const statusBar = new StatusBar();
  server = new Server(context.extensionPath, log, statusBar);
  context.subscriptions.push(
    log,
    statusBar,
    vscode.commands.registerCommand("pnet.restartServer", () => server?.restart()),
    vscode.commands.registerCommand("pnet.showLog", () => log.show()),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("pnet.server.path")) await server?.restart();
    }),
  );
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
