import * as vscode from "vscode";
import type { Game, GameState } from "./game";
import { type Patch, findPatch, patchBetween } from "./patch";

const MOST_STEPS = 200;

/** The game as it was, or what was changed in the text. */
type Step = { game: GameState } | { patch: Patch };

/**
 * What was done in the picture. The text's own undo would not do: it knows no firings, it takes
 * back typing too, and it needs an editor.
 */
export class History {
  private readonly steps = { undo: [] as Step[], redo: [] as Step[] };

  constructor(
    private readonly uri: vscode.Uri,
    private readonly game: Game,
  ) {}

  play(change: () => void): void {
    const game = this.game.state();
    change();
    if (JSON.stringify(game) !== JSON.stringify(this.game.state())) this.add({ game });
  }

  edited(before: string, after: string): void {
    this.add({ patch: patchBetween(before, after) });
  }

  /** Says so if it cannot be done. */
  async go(way: "undo" | "redo"): Promise<string | undefined> {
    const step = this.steps[way].pop();
    if (!step) return;
    const opposite = "game" in step ? this.restore(step.game) : await this.revert(step.patch);
    if (!opposite) return `That move cannot be ${way}ne, as its lines have changed since.`;
    this.steps[way === "undo" ? "redo" : "undo"].push(opposite);
  }

  private add(step: Step): void {
    this.steps.undo = [...this.steps.undo, step].slice(-MOST_STEPS);
    this.steps.redo = [];
  }

  private restore(state: GameState): Step {
    const game = this.game.state();
    this.game.restore(state);
    return { game };
  }

  private async revert(patch: Patch): Promise<Step | undefined> {
    const document = await vscode.workspace.openTextDocument(this.uri);
    const start = findPatch(document.getText(), patch);
    if (start === undefined) return;
    const { above, was, is } = patch;
    const edit = new vscode.WorkspaceEdit();
    const end = document.positionAt(start + is.length);
    edit.replace(this.uri, new vscode.Range(document.positionAt(start), end), was);
    if (!(await vscode.workspace.applyEdit(edit))) throw new Error("The text cannot be edited.");
    return { patch: { ...patch, offset: start - above.length, was: is, is: was } };
  }
}
