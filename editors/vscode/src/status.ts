import * as vscode from "vscode";
import type { Status, Verdict } from "./protocol";

const MEANINGS =
  "In a **structural conflict net**, transitions that share a preplace never fire in one step.\n\n" +
  "In a **conflict-free** net, firings that are each enabled are also enabled together.\n\n" +
  "A **deadlock-free** net can stop only in a marking that a `final` item names.";

/** Shows the verdicts of the active file. */
export class StatusBar implements vscode.Disposable {
  private readonly item = vscode.window.createStatusBarItem(
    "verdicts",
    vscode.StatusBarAlignment.Left,
  );
  private readonly statuses = new Map<string, Status>();
  private serverRunning = true;
  private readonly resources = vscode.Disposable.from(
    this.item,
    vscode.window.onDidChangeActiveTextEditor(() => this.render()),
    vscode.workspace.onDidChangeTextDocument(() => this.render()),
    // A change of language closes and opens the document, in the same editor.
    vscode.workspace.onDidOpenTextDocument(() => this.render()),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => this.statuses.delete(uri.toString())),
  );

  constructor() {
    this.item.name = "pnet Verdicts";
  }

  update(status: Status): void {
    this.statuses.set(status.uri, status);
    this.render();
  }

  setServerRunning(running: boolean): void {
    this.serverRunning = running;
    if (!running) this.statuses.clear();
    this.render();
  }

  dispose(): void {
    this.resources.dispose();
  }

  private render(): void {
    const document = vscode.window.activeTextEditor?.document;
    if (document?.languageId !== "pnet") return this.item.hide();
    const status = this.statuses.get(document.uri.toString());
    // None will come for an earlier version in a diff.
    if (!status && !["file", "untitled"].includes(document.uri.scheme)) return this.item.hide();

    const { text, tooltip, command } = this.serverRunning
      ? describe(status)
      : {
          text: "$(error) pnet: no server",
          tooltip: "Click to start the server again.",
          command: "pnet.restartServer",
        };
    this.item.text = text;
    this.item.tooltip = new vscode.MarkdownString(tooltip);
    this.item.command = command;
    const isStale = status !== undefined && status.version !== document.version;
    this.item.color = isStale ? new vscode.ThemeColor("disabledForeground") : undefined;
    this.item.show();
  }
}

function describe(status: Status | undefined): { text: string; tooltip: string; command: string } {
  const command = "workbench.actions.view.problems";
  if (!status) return { text: "$(loading~spin) pnet", tooltip: "Reading the net.", command };
  if (status.state === "invalid") {
    return {
      text: "$(error) pnet: no verdicts",
      tooltip: "The verdicts come back once the errors are mended.",
      command,
    };
  }
  if (status.state === "failed") {
    return {
      text: "$(error) pnet: analysis failed",
      tooltip: "Click for the server's log.",
      command: "pnet.showLog",
    };
  }

  const icons = {
    yes: "check",
    no: "close",
    unknown: status.state === "analysing" ? "loading~spin" : "question",
  };
  const show = (property: string, verdict: Verdict): string =>
    `$(${icons[verdict]}) ${property}: ${verdict}`;
  const parts = [
    show("structural conflict net", status.structuralConflictNet),
    show("conflict-free", status.conflictFree),
    show("deadlock-free", status.deadlockFree ?? "unknown"),
  ];
  const verdicts = (status.claims ?? []).map(({ verdict, stale }) => (stale ? "unknown" : verdict));
  if (verdicts.length > 0) {
    const worst = (["no", "unknown"] as const).find((verdict) => verdicts.includes(verdict));
    parts.push(`$(${icons[worst ?? "yes"]}) claims: ${tally(verdicts)}`);
  }
  const text = parts.join("  ");
  const runs = status.runs ? `The net has ${status.runs}.\n\n` : "";
  return { text, tooltip: runs + MEANINGS, command };
}

/** As `3 hold, 1 fails`. */
function tally(verdicts: Verdict[]): string {
  const words: [Verdict, one: string, several: string][] = [
    ["yes", "holds", "hold"],
    ["no", "fails", "fail"],
    ["unknown", "unknown", "unknown"],
  ];
  return words
    .flatMap(([wanted, one, several]) => {
      const count = verdicts.filter((verdict) => verdict === wanted).length;
      return count === 0 ? [] : `${count} ${count === 1 ? one : several}`;
    })
    .join(", ");
}
