import * as path from "node:path";
import * as vscode from "vscode";
import { type Board, Boards, type KeptBoard, openText } from "./board";
import { PREVIEW, textColumn } from "./columns";
import { Drawing } from "./drawing";
import { exportFigure } from "./figures";
import type { NetFiles } from "./files";
import { page } from "./page";
import { clearPositions, moveNode, toRange } from "./positions";
import type { Action, Detail, Finding } from "./protocol";
import { movedBy } from "./renames";
import { type Server, reason } from "./server";
import { tick } from "./walkthrough";

const STEP_MS = 700;
/** A longer witness or run takes several steps at a time. */
const MOST_FRAMES = 12;

export function newPanel(viewColumn: vscode.ViewColumn): vscode.WebviewPanel {
  return vscode.window.createWebviewPanel(PREVIEW, "Net", { viewColumn, preserveFocus: true });
}

/** The picture beside the text. There is one, and it follows the active net. */
export class Preview {
  private readonly boards: Boards;
  private drawing: Drawing;
  private player: NodeJS.Timeout | undefined;
  /** Each action waits for the one before, as it starts from that one's text and marking. */
  private acting: Promise<void> = Promise.resolve();
  /** Counts changes, so that an answer to an older state is not taken for the present one. */
  private changes = 0;
  /** Ends when the page has been sent the present state. */
  private catchingUp: Promise<void> | undefined;
  private isClosed = false;

  constructor(
    private readonly server: Server,
    private readonly files: NetFiles,
    extension: vscode.Uri,
    private readonly panel: vscode.WebviewPanel,
    uri: vscode.Uri,
    kept: KeptBoard[],
  ) {
    this.boards = new Boards(kept);
    this.drawing = this.startDrawing(this.boards.take(uri));
    const folder = vscode.Uri.joinPath(extension, "dist");
    panel.iconPath = vscode.Uri.joinPath(extension, "media", "icon.svg");
    panel.webview.options = {
      enableScripts: true,
      enableForms: false,
      localResourceRoots: [folder],
    };
    panel.webview.html = page(panel.webview, folder);
    const listeners = this.listen();
    panel.onDidDispose(() => {
      this.isClosed = true;
      clearInterval(this.player);
      listeners.dispose();
    });
  }

  get uri(): vscode.Uri {
    return this.board.uri;
  }

  get visibleText(): vscode.TextDocument | undefined {
    return this.panel.visible ? openText(this.uri) : undefined;
  }

  show(uri: vscode.Uri): void {
    this.follow(uri);
    this.panel.reveal(undefined, true);
  }

  follow(uri: vscode.Uri): void {
    const board = this.boards.take(uri);
    if (board === this.board) return;
    clearInterval(this.player);
    this.drawing = this.startDrawing(board);
    this.refresh();
  }

  showDetail(detail: Detail | undefined): void {
    this.board.detail = detail;
    if (detail) tick("explore");
    this.refresh();
  }

  play(finding: Finding): void {
    const { game, history, folds } = this.board;
    this.drawing.notice = undefined;
    history.play(() => game.reset(finding));
    // The witness unfolds what it needs.
    for (const [name, isFolded] of folds) if (isFolded) folds.delete(name);
    this.startPlayer();
  }

  async export(): Promise<undefined> {
    const { board, graph, process } = this.drawing;
    const views = ["net", ...(graph ? ["graph"] : []), ...(process ? ["process"] : [])];
    await this.files.open(board.uri);
    await exportFigure(this.server, board.uri, board.params(), views);
  }

  private get board(): Board {
    return this.drawing.board;
  }

  private startDrawing(board: Board): Drawing {
    this.panel.title = `Net: ${path.posix.basename(board.uri.path)}`;
    return new Drawing(board, this.server, this.files);
  }

  private listen(): vscode.Disposable {
    const { workspace } = vscode;
    let hadErrors = false;
    return vscode.Disposable.from(
      this.panel.webview.onDidReceiveMessage((action: Action) => this.receive(action)),
      this.panel.onDidChangeViewState(() => this.refresh()),
      this.server.onStatus(({ uri, state }) => {
        if (!this.board.isOf(uri)) return;
        this.drawing.areRunsCurrent &&= state === "analysing";
        // They may have been mended in a library.
        if (hadErrors && state !== "invalid") this.drawing.notice = undefined;
        hadErrors = state === "invalid";
        this.refresh();
      }),
      workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (this.board.isOf(document.uri) && contentChanges.length > 0)
          this.drawing.notice = undefined;
      }),
      workspace.onDidCloseTextDocument(({ uri }) => this.board.isOf(uri) && this.refresh()),
      // By the time the file's tab opens, the untitled text has been emptied.
      workspace.onDidSaveTextDocument(({ uri }) => this.board.isSavedAs(uri) && this.follow(uri)),
      workspace.onDidRenameFiles(({ files }) => {
        this.boards.rename((uri) => movedBy(files, uri));
        this.follow(movedBy(files, this.uri) ?? this.uri);
      }),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor, kind }) => {
        // Without a kind, it was moved by an edit or by the opening of a tab, and not by the user.
        if (!this.board.isOf(textEditor.document.uri) || kind === undefined) return;
        this.drawing.cursor = textEditor.selection.start;
        this.refresh();
      }),
    );
  }

  private startPlayer(): void {
    const { game } = this.board;
    this.refresh();
    clearInterval(this.player);
    this.player = setInterval(() => {
      if (this.catchingUp) return;
      if (game.stepsLeft === 0) return clearInterval(this.player);
      game.advance(Math.ceil(game.steps.length / MOST_FRAMES));
      this.refresh();
    }, STEP_MS);
  }

  /** What the action has to say, or why it failed, becomes the notice. */
  private receive(action: Action): void {
    if (action.type === "ready") return this.refresh();
    const { drawing } = this;
    this.acting = this.acting.then(async () => {
      // Only the present picture tells whether a click fires.
      if (action.type === "fire") await this.catchingUp;
      if (drawing !== this.drawing || this.isClosed) return;
      drawing.notice = await this.act(action).catch(reason);
      this.refresh();
    });
  }

  private async act(action: Action): Promise<string | undefined> {
    const { board, server } = this;
    switch (action.type) {
      case "export":
        return this.export();
      case "save":
        return this.save();
      case "move":
        await this.files.open(board.uri);
        return moveNode(server, board, action.node, action.by);
      case "unpin":
        return this.clearPositions();
      case "undo":
      case "redo":
        clearInterval(this.player);
        await this.files.open(board.uri);
        return board.history.go(action.type);
      case "toggle":
        return void this.showDetail(board.detail === action.detail ? undefined : action.detail);
      case "fold":
      case "unfold":
        return void board.folds.set(action.instance, action.type === "fold");
      case "reveal":
        return this.reveal(action.instance, true);
      default:
        return this.drawing.failure ? undefined : this.playMove(action);
    }
  }

  async clearPositions(): Promise<string | undefined> {
    const { uri, history } = this.board;
    await this.files.open(uri);
    return clearPositions(this.server, uri, history);
  }

  private async playMove(action: Action): Promise<undefined> {
    const { board, picture, runs } = this.drawing;
    const { game } = board;
    const isEnabled = (name: string): boolean | undefined =>
      picture?.nodes.some((node) => node.name === name && node.enabled);
    clearInterval(this.player);
    board.history.play(() => {
      if (action.type === "play") game.followRun(action.run, runs?.runs[action.run]?.fired ?? []);
      if (action.type === "fire" && isEnabled(action.node)) game.fire(action.node);
      if (action.type === "jump") game.jump(action.fired);
      if (action.type === "back") game.back();
      if (action.type === "reset") game.reset();
      if (action.type === "next") game.advance(1);
      if (action.type === "step") game.advance(action.step - game.fired.length);
      if (action.type === "end") game.advance(Infinity);
    });
    if (game.fired.length > 0) tick("play");
    if (action.type === "play") this.startPlayer();
    if (!("node" in action)) return;
    board.selected = action.node;
    this.drawing.cursor = undefined;
    this.refresh();
    await this.reveal(action.node, action.type === "select" || !isEnabled(action.node));
  }

  private async save(): Promise<undefined> {
    const document = await this.files.open(this.uri);
    if (!document.isUntitled) return void (await document.save());
    const saved = await vscode.workspace.save(document.uri);
    if (saved) this.follow((await this.files.open(saved)).uri);
  }

  /** Selects the source of a node or an instance. */
  private async reveal(name: string, mayOpen: boolean): Promise<undefined> {
    const { board, picture } = this.drawing;
    const drawn = [...(picture?.nodes ?? []), ...(picture?.instances ?? [])];
    const range = drawn.find((part) => part.name === name)?.range;
    const editor = vscode.window.visibleTextEditors.find(({ document }) =>
      board.isOf(document.uri),
    );
    if (!range || !(editor || mayOpen)) return;
    await vscode.window.showTextDocument(board.uri, {
      viewColumn: editor?.viewColumn ?? textColumn(board.uri),
      selection: toRange(range),
      preserveFocus: true,
    });
  }

  private refresh(): void {
    this.changes++;
    if (!this.isClosed && this.panel.visible) this.catchingUp ??= this.catchUp();
  }

  private async catchUp(): Promise<void> {
    let asked: number;
    do {
      asked = this.changes;
      await this.drawing.update(() => asked === this.changes);
    } while (asked !== this.changes && !this.isClosed);
    this.catchingUp = undefined;
    if (this.isClosed) return;
    await this.panel.webview.postMessage({ view: this.drawing.view(), boards: this.boards.keep() });
  }
}
