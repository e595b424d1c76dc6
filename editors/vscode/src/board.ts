// What each net keeps while another is in the picture, and over a reload.
import * as vscode from "vscode";
import { Game, type GameState } from "./game";
import { History } from "./history";
import type { Detail } from "./protocol";

const MOST_BOARDS = 20;

/** A board as JSON. */
export interface KeptBoard {
  uri: string;
  game: GameState;
  folds: [string, boolean][];
  detail?: Detail;
  selected?: string;
}

export class Board {
  readonly game = new Game();
  readonly history: History;
  /** Whether each instance that the user has folded or unfolded is folded. */
  readonly folds: Map<string, boolean>;
  detail: Detail | undefined;
  selected: string | undefined;
  /** The text that was drawn last. It may be closed by now. */
  document: vscode.TextDocument | undefined;

  constructor(
    readonly uri: vscode.Uri,
    kept?: KeptBoard,
  ) {
    this.history = new History(uri, this.game);
    this.folds = new Map(kept?.folds);
    this.detail = kept?.detail;
    this.selected = kept?.selected;
    if (kept) this.game.restore(kept.game);
  }

  /** The name of an untitled text is given to the next one. */
  get isDiscarded(): boolean {
    return this.document?.isUntitled === true && this.document.isClosed;
  }

  isOf(uri: vscode.Uri | string): boolean {
    return uri.toString() === this.uri.toString();
  }

  /** Whether this file has just been given the untitled text. No event tells of that. */
  isSavedAs(uri: vscode.Uri): boolean {
    return (
      this.document?.isUntitled === true &&
      uri.scheme !== "untitled" &&
      this.document.getText() === openText(uri)?.getText()
    );
  }

  keep(): KeptBoard {
    const { uri, game, folds, detail, selected } = this;
    return { uri: uri.toString(), game: game.state(), folds: [...folds], detail, selected };
  }

  /** The game, as the server's requests take it. */
  params(): object {
    const { fired, finding, run } = this.game;
    return {
      textDocument: { uri: this.uri.toString() },
      fired,
      finding,
      // The server draws a large net around the selection, which so keeps up with a run.
      selected: (run === undefined ? undefined : fired.at(-1)?.transition) ?? this.selected,
      folds: Object.fromEntries(this.folds),
    };
  }
}

/** The boards of the nets that were shown last, the latest at the end. */
export class Boards {
  private all: Board[];

  constructor(kept: KeptBoard[]) {
    this.all = kept.map((board) => new Board(vscode.Uri.parse(board.uri), board));
  }

  take(uri: vscode.Uri): Board {
    const known = this.all.find((board) => board.isOf(uri) && !board.isDiscarded);
    const latest = this.all.at(-1);
    const board = known ?? new Board(uri, latest?.isSavedAs(uri) ? latest.keep() : undefined);
    this.all = [...this.all.filter((other) => !other.isOf(uri)), board].slice(-MOST_BOARDS);
    return board;
  }

  /** Each game goes with its file. */
  rename(moved: (uri: vscode.Uri) => vscode.Uri | undefined): void {
    for (const board of this.all) {
      const uri = moved(board.uri);
      if (!uri) continue;
      const others = this.all.filter((other) => other !== board && !other.isOf(uri));
      this.all = [...others, new Board(uri, board.keep())];
    }
  }

  keep(): KeptBoard[] {
    return this.all.filter((board) => !board.isDiscarded).map((board) => board.keep());
  }
}

export function openText(uri: vscode.Uri): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find((text) => text.uri.toString() === uri.toString());
}
