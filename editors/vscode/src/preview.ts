import * as path from "node:path";
import * as vscode from "vscode";
import { Game } from "./game";
import { page } from "./page";
import type { Action, Finding, Picture, View } from "./protocol";
import { type Server, reason } from "./server";

const STEP_MS = 700;
/** A longer witness takes several steps at a time. */
const MOST_FRAMES = 12;

/** The picture beside the text. There is one, and it follows the active `.pnet` editor. */
export class Preview {
  private readonly panel: vscode.WebviewPanel;
  private readonly game = new Game();
  private picture: Picture | undefined;
  private process: string | undefined;
  private showsProcess = false;
  private selected: string | undefined;
  private cursor: vscode.Position | undefined;
  /** Whether each instance that the user has folded or unfolded is folded. */
  private readonly folds = new Map<string, boolean>();
  private player: NodeJS.Timeout | undefined;
  private notice: string | undefined;
  /** Counts changes, so that an answer to an older state is not taken for the present one. */
  private changes = 0;
  private isAsking = false;
  private isClosed = false;

  constructor(
    private readonly server: Server,
    private uri: vscode.Uri,
    extension: vscode.Uri,
    onClose: () => void,
  ) {
    const folder = vscode.Uri.joinPath(extension, "dist");
    this.panel = vscode.window.createWebviewPanel(
      "pnet.preview",
      this.title(),
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, enableForms: false, localResourceRoots: [folder] },
    );
    this.panel.webview.html = page(this.panel.webview, folder);
    const listeners = vscode.Disposable.from(
      this.panel.webview.onDidReceiveMessage((action: Action) => this.act(action)),
      server.onStatus(({ uri }) => uri === this.uri.toString() && this.refresh()),
      vscode.window.onDidChangeActiveTextEditor((editor) => {
        if (editor?.document.languageId === "pnet") this.follow(editor.document.uri);
      }),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (textEditor.document.uri.toString() !== this.uri.toString()) return;
        this.cursor = textEditor.selection.start;
        this.refresh();
      }),
    );
    this.panel.onDidDispose(() => {
      this.isClosed = true;
      clearInterval(this.player);
      listeners.dispose();
      onClose();
    });
  }

  show(uri: vscode.Uri, finding?: Finding): void {
    this.follow(uri);
    this.panel.reveal(undefined, true);
    if (!finding) return;
    this.showsProcess = false;
    this.notice = undefined;
    this.game.reset(finding);
    // The witness unfolds what it needs.
    for (const [name, isFolded] of this.folds) if (isFolded) this.folds.delete(name);
    this.refresh();
    clearInterval(this.player);
    this.player = setInterval(() => {
      if (this.isAsking) return;
      if (this.game.stepsLeft === 0) return clearInterval(this.player);
      this.game.advance(Math.ceil(this.game.steps.length / MOST_FRAMES));
      this.refresh();
    }, STEP_MS);
  }

  private title(): string {
    return `Net: ${path.posix.basename(this.uri.path)}`;
  }

  private follow(uri: vscode.Uri): void {
    if (uri.toString() === this.uri.toString()) return;
    this.uri = uri;
    this.panel.title = this.title();
    this.picture = this.selected = this.cursor = this.notice = undefined;
    this.showsProcess = false;
    this.folds.clear();
    this.game.reset();
    this.refresh();
  }

  private async act(action: Action): Promise<void> {
    if (action.type === "save") return this.save();
    if ("instance" in action) {
      if (action.type === "reveal") return this.reveal(action.instance);
      this.folds.set(action.instance, action.type === "fold");
      return this.refresh();
    }
    if (action.type !== "ready") clearInterval(this.player);
    this.notice = undefined;
    if (action.type === "fire") this.game.fire(action.node);
    if (action.type === "undo") this.game.undo();
    if (action.type === "reset") this.game.reset();
    if (action.type === "next") this.game.advance(1);
    if (action.type === "end") this.game.advance(Infinity);
    if (action.type === "process") this.showsProcess = !this.showsProcess;
    if ("node" in action) {
      this.selected = action.node;
      this.cursor = undefined;
    }
    this.refresh();
    if ("node" in action) await this.reveal(action.node);
  }

  private async reveal(name: string): Promise<void> {
    const drawn = [...(this.picture?.nodes ?? []), ...(this.picture?.instances ?? [])];
    const range = drawn.find((part) => part.name === name)?.range;
    if (!range) return;
    const { start, end } = range;
    const editor = vscode.window.visibleTextEditors.find(
      ({ document }) => document.uri.toString() === this.uri.toString(),
    );
    await vscode.window.showTextDocument(this.uri, {
      viewColumn: editor?.viewColumn ?? vscode.ViewColumn.Beside,
      selection: new vscode.Range(start.line, start.character, end.line, end.character),
      preserveFocus: true,
    });
  }

  private refresh(): void {
    this.changes++;
    if (!this.isAsking) void this.catchUp();
  }

  private async catchUp(): Promise<void> {
    this.isAsking = true;
    let asked: number;
    let failure: string | undefined;
    do {
      asked = this.changes;
      failure = await this.ask(() => asked === this.changes).catch(reason);
    } while (asked !== this.changes && !this.isClosed);
    this.isAsking = false;
    if (!this.isClosed) await this.panel.webview.postMessage(this.view(failure));
  }

  private async ask(isCurrent: () => boolean): Promise<undefined> {
    const { fired, finding } = this.game;
    const params = { textDocument: { uri: this.uri.toString() }, fired, finding };
    const cursor = this.cursor && { line: this.cursor.line, character: this.cursor.character };
    this.process = undefined;
    const picture = await this.server.request<Picture>("pnet/preview", {
      ...params,
      cursor,
      selected: this.selected,
      folds: Object.fromEntries(this.folds),
    });
    if (!isCurrent()) return;
    this.picture = picture;
    this.selected = picture.selected ?? undefined;
    this.cursor = undefined;
    this.notice = this.game.reconcile(picture) ?? this.notice;
    if (this.showsProcess) this.process = await this.server.request<string>("pnet/process", params);
  }

  private view(failure: string | undefined): View {
    const { picture, process, game } = this;
    const stale = picture?.stale && "The text has errors. This is the last net that had none.";
    const message = game.isFollowing && picture?.witness?.message;
    return {
      subject: `${process ? "process" : "net"} ${this.uri.toString()}`,
      picture,
      process,
      fired: game.fired,
      witness: message ? { message, step: game.fired.length, steps: game.steps.length } : undefined,
      notices: [failure, stale, this.notice, picture?.start, !process && picture?.notice].filter(
        (notice) => typeof notice === "string",
      ),
    };
  }

  private async save(): Promise<void> {
    const svg = this.process ?? this.picture?.svg;
    const name = this.uri.path.replace(/(\.pnet)?$/i, this.process ? "-process.svg" : ".svg");
    const defaultUri = this.uri.scheme === "untitled" ? undefined : this.uri.with({ path: name });
    const target =
      svg && (await vscode.window.showSaveDialog({ defaultUri, filters: { SVG: ["svg"] } }));
    if (target) await vscode.workspace.fs.writeFile(target, Buffer.from(svg));
  }
}
