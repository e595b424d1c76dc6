import * as path from "node:path";
import * as vscode from "vscode";
import { openText } from "./board";
import { hasTab, tabUri } from "./columns";
import type { Range } from "./protocol";
import { toRange } from "./positions";
import type { Server } from "./server";

const EXTENSIONS = /\.(pnml|tapn|xml|net|lola|llnet|apt|apn)$/i;
/** How much of a file tells whether it is a net. */
const HEAD = new vscode.Range(0, 0, 400, 0);
const TYPING_PAUSE_MS = 150;

/**
 * Knows which documents are nets, and sends the server those in other tools' formats. They keep
 * their language, so other extensions keep their formatters and completions there.
 */
export class NetFiles implements vscode.Disposable, vscode.CodeLensProvider {
  private readonly sent = new Set<vscode.TextDocument>();
  private readonly pauses = new Map<vscode.TextDocument, NodeJS.Timeout>();
  private readonly actives = new vscode.EventEmitter<vscode.Uri>();
  /** The active editor has a net in it. */
  readonly onActiveNet = this.actives.event;
  private readonly lenses = new vscode.EventEmitter<void>();
  readonly onDidChangeCodeLenses = this.lenses.event;
  private readonly resources: vscode.Disposable;

  constructor(
    private readonly server: Server,
    private readonly onDropped: (uri: vscode.Uri) => void,
  ) {
    const { workspace } = vscode;
    this.resources = vscode.Disposable.from(
      workspace.onDidOpenTextDocument((document) => this.send(document)),
      workspace.onDidChangeTextDocument(({ document }) => this.sendSoon(document)),
      workspace.onDidCloseTextDocument(({ uri }) => server.forget(uri)),
      workspace.onDidCloseTextDocument((document) => this.drop(document)),
      vscode.window.onDidChangeActiveTextEditor(() => this.announce()),
      vscode.languages.registerCodeLensProvider(
        { pattern: "**/*.{pnml,tapn,xml,net,lola,llnet,apt,apn}" },
        this,
      ),
      server.onStatus(({ uri }) => {
        if ([...this.sent].some((document) => document.uri.toString() === uri)) this.lenses.fire();
      }),
      server.onStart(() => {
        this.sent.clear();
        this.sendAll();
      }),
    );
    this.sendAll();
  }

  isNet(document: vscode.TextDocument): boolean {
    return document.languageId === "pnet" || this.sent.has(document);
  }

  /** The active net, or else the one in the picture, a visible one, or one in another tab. */
  async nearest(pictured?: vscode.Uri): Promise<vscode.TextDocument | undefined> {
    const { activeTextEditor, visibleTextEditors, tabGroups } = vscode.window;
    const tabs = [tabGroups.activeTabGroup, ...tabGroups.all].flatMap(({ tabs }) => tabs);
    const uris = [
      activeTextEditor?.document.uri,
      pictured,
      ...visibleTextEditors.map(({ document }) => document.uri),
      ...tabs.map(tabUri).reverse(),
    ];
    for (const uri of uris) {
      if (!uri || !(openText(uri) || uri.path.endsWith(".pnet") || uri === pictured)) continue;
      const document = await this.open(uri).catch(() => undefined);
      if (document && this.isNet(document)) return document;
    }
  }

  /** Has the server know a file, which needs no tab for that. VS Code closes it again in time. */
  async open(uri: vscode.Uri): Promise<vscode.TextDocument> {
    const document = openText(uri) ?? (await reopen(uri));
    if (!this.isNet(document)) await this.send(document);
    return document;
  }

  async provideCodeLenses(document: vscode.TextDocument): Promise<vscode.CodeLens[]> {
    if (!this.sent.has(document)) return [];
    const params = { textDocument: { uri: document.uri.toString() } };
    const lenses = this.server.request<{ range: Range; command: vscode.Command }[]>(
      "textDocument/codeLens",
      params,
    );
    return (await lenses.catch(() => [])).map(
      ({ range, command }) => new vscode.CodeLens(toRange(range), command),
    );
  }

  dispose(): void {
    this.pauses.forEach((pause) => clearTimeout(pause));
    this.resources.dispose();
  }

  private sendAll(): void {
    for (const document of vscode.workspace.textDocuments) void this.send(document);
  }

  private announce(): void {
    const document = vscode.window.activeTextEditor?.document;
    if (!document) return;
    void vscode.commands.executeCommand("setContext", "pnet.otherNet", this.sent.has(document));
    if (this.isNet(document)) this.actives.fire(document.uri);
  }

  private sendSoon(document: vscode.TextDocument): void {
    if (!EXTENSIONS.test(document.uri.path)) return;
    clearTimeout(this.pauses.get(document));
    this.pauses.set(
      document,
      setTimeout(() => void this.send(document), TYPING_PAUSE_MS),
    );
  }

  private async send(document: vscode.TextDocument): Promise<void> {
    this.pauses.delete(document);
    if (document.languageId === "pnet") return this.server.wake();
    if (!(await this.looksLikeNet(document)) || document.isClosed) return this.drop(document);
    const [text, textDocument] = [
      document.getText(),
      { uri: document.uri.toString(), version: document.version },
    ];
    if (this.sent.has(document))
      return this.server.notify("textDocument/didChange", {
        textDocument,
        contentChanges: [{ text }],
      });
    this.sent.add(document);
    this.server.notify("textDocument/didOpen", {
      textDocument: { ...textDocument, languageId: document.languageId, text },
    });
    this.announce();
  }

  private async looksLikeNet(document: vscode.TextDocument): Promise<boolean> {
    const name = path.posix.basename(document.uri.path);
    if (!EXTENSIONS.test(name)) return false;
    const text = document.getText(HEAD).slice(0, 1 << 16);
    // Most XML is no net, and need not start the server.
    if (/\.xml$/i.test(name) && !text.includes("<pnml")) return false;
    return this.server.request<boolean>("pnet/isNet", { name, text }).catch(() => false);
  }

  private drop(document: vscode.TextDocument): void {
    if (!this.sent.delete(document)) return;
    this.server.notify("textDocument/didClose", { textDocument: { uri: document.uri.toString() } });
    this.onDropped(document.uri);
    this.announce();
  }
}

async function reopen(uri: vscode.Uri): Promise<vscode.TextDocument> {
  // VS Code would make a new, empty one.
  if (uri.scheme === "untitled" && !vscode.window.tabGroups.all.some((group) => hasTab(group, uri)))
    throw new Error("This text has been closed.");
  try {
    return await vscode.workspace.openTextDocument(uri);
  } catch {
    throw new Error(`${path.posix.basename(uri.path)} is gone, or cannot be read.`);
  }
}
