import * as vscode from "vscode";
import {
  LanguageClient,
  State,
  type StaticFeature,
  WillRenameFilesRequest,
} from "vscode-languageclient/node";
import { locateServer } from "./locate";
import type { ClaimMarks } from "./marks";
import type { Status } from "./protocol";
import type { StatusBar } from "./status";

/** Asks the server for `pnet/status` notifications and links to the preview, and draws claims' marks itself. */
const statusFeature: StaticFeature = {
  fillClientCapabilities(capabilities) {
    capabilities.experimental = {
      ...(capabilities.experimental as object),
      statusNotification: true,
      preview: true,
      claimMarks: true,
      enterAccepts:
        vscode.workspace
          .getConfiguration("editor", { languageId: "pnet" })
          .get("acceptSuggestionOnEnter") !== "off",
    };
  },
  initialize() {},
  getState: () => ({ kind: "static" }),
  clear() {},
};

/** The life of the language server's process. */
export class Server {
  private client: LanguageClient | undefined;
  /** Starts and stops take turns, so that two quick restarts leave one process. */
  private turn: Promise<void> = Promise.resolve();
  private located: string | undefined;
  private readonly statuses = new vscode.EventEmitter<Status>();
  readonly onStatus = this.statuses.event;
  private readonly starts = new vscode.EventEmitter<void>();
  /** A new process, which knows no file of another language yet. */
  readonly onStart = this.starts.event;
  private isWanted = false;
  /** The open files whose analysis has ended. */
  private readonly analysed = new Set<string>();

  constructor(
    private readonly extensionPath: string,
    private readonly log: vscode.LogOutputChannel,
    private readonly statusBar: StatusBar,
    private readonly marks: ClaimMarks,
  ) {}

  get isAwake(): boolean {
    return this.isWanted;
  }

  isAnalysing(uri: vscode.Uri): boolean {
    return !this.analysed.has(uri.toString());
  }

  forget(uri: vscode.Uri): void {
    this.analysed.delete(uri.toString());
  }

  /** A window with no net in it has no server. */
  wake(): Promise<void> {
    return this.isWanted ? this.turn : this.restart();
  }

  async restartIfAwake(): Promise<void> {
    if (this.isWanted) await this.restart();
  }

  restart(): Promise<void> {
    this.isWanted = true;
    void this.stop();
    return this.inTurn(() => this.start());
  }

  stop(): Promise<void> {
    return this.inTurn(async () => {
      const client = this.client;
      this.client = undefined;
      await client?.dispose();
    });
  }

  async program(): Promise<string> {
    await this.wake();
    if (!this.located) throw new Error("The pnet program was not found.");
    return this.located;
  }

  async request<T>(method: string, params: object): Promise<T> {
    await this.wake();
    if (!this.client?.isRunning()) throw new Error("The pnet server is not running.");
    const result = await this.client.sendRequest<T | null>(method, params);
    if (result === null) throw new Error("The file is not open.");
    return result;
  }

  /** The changes to imports that these renames call for. */
  async editForRenames(
    renames: vscode.FileRenameEvent["files"],
  ): Promise<vscode.WorkspaceEdit | undefined> {
    await this.wake();
    const { client } = this;
    if (!client?.isRunning()) return;
    const files = renames.map(({ oldUri, newUri }) => ({
      oldUri: oldUri.toString(),
      newUri: newUri.toString(),
    }));
    const edit = await client.sendRequest(WillRenameFilesRequest.type, { files });
    return client.protocol2CodeConverter.asWorkspaceEdit(edit);
  }

  /** With no server, it is dropped. */
  notify(method: string, params: object): void {
    if (this.client?.isRunning())
      this.client
        .sendNotification(method, params)
        .catch((error: unknown) => this.log.error(String(error)));
  }

  private inTurn(action: () => Promise<void>): Promise<void> {
    this.turn = this.turn.then(action).catch((error: unknown) => this.log.error(String(error)));
    return this.turn;
  }

  private async start(): Promise<void> {
    const configured = settings().get("server.path", "").trim();
    const workspace = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;
    const located = await locateServer(configured, this.extensionPath, workspace);
    this.located = "program" in located ? located.program : undefined;
    if ("failures" in located) {
      this.statusBar.setServerRunning(false);
      void this.explainMissingServer(located.failures, configured !== "");
      return;
    }

    this.log.info(`Starting ${located.version} from ${located.program}`);
    this.client = new LanguageClient(
      "pnet",
      "pnet",
      { command: located.program, args: ["lsp"], options: { cwd: this.extensionPath } },
      {
        documentSelector: [{ language: "pnet" }],
        outputChannel: this.log,
        // `editForRenames` is asked instead, as the client listens only once it has started.
        middleware: { workspace: { willRenameFiles: () => Promise.resolve(null) } },
        markdown: { isTrusted: { enabledCommands: ["pnet.showWitness"] } },
        initializationOptions: () => ({
          analysis: settings().get<unknown>("analysis"),
          trusted: vscode.workspace.isTrusted,
        }),
      },
    );
    this.client.registerFeature(statusFeature);
    this.client.onNotification("pnet/status", (status: Status) => {
      if (status.state === "analysing") this.analysed.delete(status.uri);
      else this.analysed.add(status.uri);
      this.statusBar.update(status);
      this.marks.update(status);
      this.statuses.fire(status);
    });
    this.client.onDidChangeState(({ newState }) => {
      const isRunning = newState === State.Starting || newState === State.Running;
      this.statusBar.setServerRunning(isRunning);
      if (!isRunning) this.marks.clear();
      if (!isRunning) this.analysed.clear();
      if (newState === State.Running) this.starts.fire();
    });
    await this.client.start();
  }

  private async explainMissingServer(failures: string[], configured: boolean): Promise<void> {
    const advice = configured
      ? "Correct the setting pnet.server.path, or clear it to use the server inside the extension."
      : "Install the .vsix that was built for this platform, or set pnet.server.path to a pnet program.";
    const message = `The pnet server could not be started: ${failures.join("; ")}. ${advice}`;
    this.log.error(message);
    const choice = await vscode.window.showErrorMessage(
      plain(message),
      "Open Settings",
      "Try Again",
    );
    if (choice === "Open Settings")
      await vscode.commands.executeCommand("workbench.action.openSettings", "pnet.server.path");
    if (choice === "Try Again") await this.restart();
  }
}

function settings(): vscode.WorkspaceConfiguration {
  return vscode.workspace.getConfiguration("pnet");
}

/** Notifications turn [text](target) into links, and names and paths must stay text. */
export function plain(message: string): string {
  return message.replaceAll("](", "] (");
}

export function reason(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
