import * as path from "node:path";
import * as vscode from "vscode";
import { exportFigure } from "./figures";
import { Game } from "./game";
import { page } from "./page";
import { applyChange, clearPositions, toRange } from "./positions";
import type { Action, Change, Detail, Finding, Graph, Picture, RunList, View } from "./protocol";
import { type Server, reason } from "./server";

const STEP_MS = 700;
/** A longer witness or run takes several steps at a time. */
const MOST_FRAMES = 12;

/** The picture beside the text. There is one, and it follows the active net. */
export class Preview {
  private readonly panel: vscode.WebviewPanel;
  private readonly game = new Game();
  private picture: Picture | undefined;
  private detail: Detail | undefined;
  private process: string | undefined;
  private graph: Graph | undefined;
  private runs: RunList | undefined;
  private areRunsCurrent = false;
  private selected: string | undefined;
  private cursor: vscode.Position | undefined;
  /** Whether each instance that the user has folded or unfolded is folded. */
  private readonly folds = new Map<string, boolean>();
  private player: NodeJS.Timeout | undefined;
  private notice: string | undefined;
  /** Each edit waits for the one before, as it starts from that one's text. */
  private editing: Promise<void> = Promise.resolve();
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
    this.panel.iconPath = vscode.Uri.joinPath(extension, "media", "icon.svg");
    this.panel.webview.html = page(this.panel.webview, folder);
    const listeners = vscode.Disposable.from(
      this.panel.webview.onDidReceiveMessage((action: Action) => this.act(action)),
      server.onStatus(({ uri, state }) => {
        if (uri !== this.uri.toString()) return;
        this.areRunsCurrent &&= state === "analysing";
        this.refresh();
      }),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (!this.shows(textEditor.document.uri)) return;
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

  shows(uri: vscode.Uri): boolean {
    return uri.toString() === this.uri.toString();
  }

  show(uri: vscode.Uri): void {
    this.follow(uri);
    this.panel.reveal(undefined, true);
  }

  follow(uri: vscode.Uri): void {
    if (this.shows(uri)) return;
    this.uri = uri;
    this.panel.title = this.title();
    this.picture = this.selected = this.cursor = this.notice = this.runs = this.detail = undefined;
    this.areRunsCurrent = false;
    this.folds.clear();
    this.game.reset();
    this.refresh();
  }

  showDetail(detail: Detail | undefined): void {
    this.detail = detail;
    this.refresh();
  }

  play(finding: Finding): void {
    this.notice = undefined;
    this.game.reset(finding);
    // The witness unfolds what it needs.
    for (const [name, isFolded] of this.folds) if (isFolded) this.folds.delete(name);
    this.startPlayer();
  }

  export(): Promise<void> {
    const views = ["net", ...(this.graph ? ["graph"] : []), ...(this.process ? ["process"] : [])];
    return exportFigure(this.server, this.uri, this.params(), views);
  }

  private startPlayer(): void {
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

  private async act(action: Action): Promise<void> {
    switch (action.type) {
      case "ready":
        return this.refresh();
      case "export":
        return this.edit(() => this.export().then(() => undefined));
      case "toggle":
        return this.showDetail(this.detail === action.detail ? undefined : action.detail);
      case "move":
        return this.edit(() => this.move(action.node, action.by));
      case "unpin":
        return this.edit(() => clearPositions(this.server, this.uri));
      case "undoEdit":
        return this.edit(() => this.undoEdit());
      case "reveal":
        return this.reveal(action.instance);
      case "fold":
      case "unfold":
        this.folds.set(action.instance, action.type === "fold");
        return this.refresh();
      default:
        return this.playMove(action);
    }
  }

  private async playMove(action: Action): Promise<void> {
    clearInterval(this.player);
    this.notice = undefined;
    if (action.type === "play") {
      this.game.followRun(action.run, this.runs?.runs[action.run]?.fired ?? []);
      return this.startPlayer();
    }
    if (action.type === "fire") this.game.fire(action.node);
    if (action.type === "jump") this.game.jump(action.fired);
    if (action.type === "undo") this.game.undo();
    if (action.type === "reset") this.game.reset();
    if (action.type === "next") this.game.advance(1);
    if (action.type === "end") this.game.advance(Infinity);
    if ("node" in action) {
      this.selected = action.node;
      this.cursor = undefined;
    }
    this.refresh();
    if ("node" in action) await this.reveal(action.node);
  }

  /** What the work has to say, or why it failed, becomes the notice. */
  private edit(work: () => Promise<string | undefined>): Promise<void> {
    return (this.editing = this.editing.then(async () => {
      this.notice = await work().catch(reason);
      this.refresh();
    }));
  }

  private async move(node: string, by: [number, number]): Promise<string | undefined> {
    return applyChange(
      this.uri,
      await this.server.request<Change>("pnet/move", { ...this.params(), node, by }),
    );
  }

  /** VS Code undoes only in the editor that has the focus. */
  private async undoEdit(): Promise<undefined> {
    await vscode.window.showTextDocument(this.uri, { viewColumn: this.textColumn() });
    await vscode.commands.executeCommand("undo");
    this.panel.reveal();
  }

  private textColumn(): vscode.ViewColumn {
    const editor = vscode.window.visibleTextEditors.find(({ document }) =>
      this.shows(document.uri),
    );
    return editor?.viewColumn ?? vscode.ViewColumn.Beside;
  }

  private async reveal(name: string): Promise<void> {
    const drawn = [...(this.picture?.nodes ?? []), ...(this.picture?.instances ?? [])];
    const range = drawn.find((part) => part.name === name)?.range;
    if (!range) return;
    await vscode.window.showTextDocument(this.uri, {
      viewColumn: this.textColumn(),
      selection: toRange(range),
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

  private params(): object {
    const { fired, finding } = this.game;
    return {
      textDocument: { uri: this.uri.toString() },
      fired,
      finding,
      selected: this.selected,
      folds: Object.fromEntries(this.folds),
    };
  }

  private async ask(isCurrent: () => boolean): Promise<undefined> {
    const cursor = this.cursor && { line: this.cursor.line, character: this.cursor.character };
    this.process = this.graph = undefined;
    const picture = await this.server.request<Picture>("pnet/preview", {
      ...this.params(),
      cursor,
    });
    if (!isCurrent()) return;
    this.picture = picture;
    this.selected = picture.selected ?? undefined;
    this.cursor = undefined;
    this.notice = this.game.reconcile(picture) ?? this.notice;
    if (this.detail === "runs" && !this.areRunsCurrent) await this.askRuns();
    if (this.detail === "graph")
      this.graph = await this.server.request<Graph>("pnet/graph", this.params());
    else if (this.detail)
      this.process = await this.server.request<string>("pnet/process", this.params());
  }

  private async askRuns(): Promise<void> {
    this.areRunsCurrent = true;
    const refused = (error: unknown): RunList => ({ above: [reason(error)], runs: [], below: [] });
    const before = JSON.stringify(this.runs);
    this.runs = await this.server.request<RunList>("pnet/runList", this.params()).catch(refused);
    if (this.game.run !== undefined && JSON.stringify(this.runs) !== before)
      this.game.jump(this.game.fired);
  }

  private view(failure: string | undefined): View {
    const { picture, detail, process, graph, game } = this;
    const stale =
      picture?.stale && "The text has errors. This is the last net that could be drawn.";
    const message =
      game.isFollowing &&
      (game.run === undefined ? picture?.witness?.message : `Run ${game.run + 1}`);
    return {
      subject: this.uri.toString(),
      file: vscode.workspace.asRelativePath(this.uri),
      picture,
      detail,
      process,
      graph,
      runs: detail === "runs" ? this.runs : undefined,
      run: game.run,
      fired: game.fired,
      witness: message ? { message, step: game.fired.length, steps: game.steps.length } : undefined,
      notices: [failure, stale, this.notice, picture?.start, picture?.notice].filter(
        (notice) => typeof notice === "string",
      ),
    };
  }
}
