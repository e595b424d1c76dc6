import * as vscode from "vscode";
import type { Board } from "./board";
import type { NetFiles } from "./files";
import type { Firing, Graph, Picture, RunList, View } from "./protocol";
import { type Server, reason } from "./server";

/** What the server has drawn of one board. */
export class Drawing {
  picture: Picture | undefined;
  process: string | undefined;
  graph: Graph | undefined;
  runs: RunList | undefined;
  areRunsCurrent = false;
  /** Selects the node there, in the next picture. */
  cursor: vscode.Position | undefined;
  /** What came of the last thing that was done. */
  notice: string | undefined;
  /** Why there is no picture of the board as it is now. */
  failure: string | undefined;
  private detailFailure: string | undefined;
  /** The firings that the picture shows. */
  private fired: Firing[] = [];

  constructor(
    readonly board: Board,
    private readonly server: Server,
    private readonly files: NetFiles,
  ) {}

  /** An answer is dropped unless the board `isCurrent` when it comes. */
  async update(isCurrent: () => boolean): Promise<void> {
    this.process = this.graph = this.detailFailure = undefined;
    this.failure = await this.askPicture(isCurrent).catch(reason);
    if (!this.failure && isCurrent()) this.detailFailure = await this.askDetail().catch(reason);
  }

  view(): View {
    const { picture, process, graph, fired } = this;
    const { uri, detail, game } = this.board;
    const stale =
      picture?.stale && "The text has errors. This is the last net that could be drawn.";
    const message =
      game.isFollowing &&
      (game.run === undefined ? picture?.witness?.message : `Run ${game.run + 1}`);
    const notices = this.failure
      ? [this.failure]
      : [this.detailFailure, stale, this.notice, picture?.start, picture?.notice];
    return {
      subject: uri.toString(),
      file: vscode.workspace.asRelativePath(uri),
      picture: picture && this.failure ? { ...picture, stale: true } : picture,
      detail,
      process,
      graph,
      runs: detail === "runs" ? this.runs : undefined,
      run: game.run,
      fired,
      witness: message ? { message, step: fired.length, steps: game.steps.length } : undefined,
      notices: notices.filter((notice) => typeof notice === "string"),
    };
  }

  private async askPicture(isCurrent: () => boolean): Promise<undefined> {
    const { board, server } = this;
    board.document = await this.files.open(board.uri);
    const cursor = this.cursor && { line: this.cursor.line, character: this.cursor.character };
    const picture = await server.request<Picture>("pnet/preview", { ...board.params(), cursor });
    if (!isCurrent()) return;
    this.picture = picture;
    board.selected = picture.selected ?? undefined;
    this.cursor = undefined;
    this.notice = board.game.reconcile(picture, server.isAnalysing(board.uri)) ?? this.notice;
    this.fired = board.game.fired.slice(0, picture.played);
  }

  private async askDetail(): Promise<undefined> {
    const { board, server } = this;
    if (board.detail === "runs" && !this.areRunsCurrent) await this.askRuns();
    if (board.detail === "graph")
      this.graph = await server.request<Graph>("pnet/graph", board.params());
    else if (board.detail)
      this.process = await server.request<string>("pnet/process", board.params());
  }

  private async askRuns(): Promise<void> {
    const { board, server } = this;
    this.areRunsCurrent = true;
    const refused = (error: unknown): RunList => ({ above: [reason(error)], runs: [], below: [] });
    this.runs = await server.request<RunList>("pnet/runList", board.params()).catch(refused);
    board.game.reconcileRuns(this.runs);
  }
}
