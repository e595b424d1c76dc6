import * as vscode from "vscode";
import type { Status, Verdict } from "./protocol";

const MEANINGS =
  "In a **structural conflict net**, transitions that take from one place never fire in one step.\n\n" +
  "In a **conflict-free** net, firings that are each enabled are also enabled together.\n\n" +
  "A **deadlock-free** net can stop only in a marking that a `final` item names.";

interface Summary {
  text: string;
  /** The second item. VS Code cuts off one that is much longer than either. */
  more?: string;
  tooltip: string;
  command: string;
}

/** Shows the verdicts of the active file, or else of the one in the picture. */
export class StatusBar implements vscode.Disposable {
  private readonly items = [
    vscode.window.createStatusBarItem("verdicts", vscode.StatusBarAlignment.Left, 1),
    vscode.window.createStatusBarItem("claims", vscode.StatusBarAlignment.Left, 0.9),
  ] as const;
  private readonly statuses = new Map<string, Status>();
  private serverRunning = true;
  private readonly resources = vscode.Disposable.from(
    ...this.items,
    vscode.window.onDidChangeActiveTextEditor(() => this.render()),
    vscode.window.tabGroups.onDidChangeTabs(() => this.render()),
    vscode.workspace.onDidChangeTextDocument(() => this.render()),
    // A change of language closes and opens the document, in the same editor.
    vscode.workspace.onDidOpenTextDocument(() => this.render()),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => this.statuses.delete(uri.toString())),
  );

  constructor(private readonly pictured: () => vscode.TextDocument | undefined) {
    this.items[0].name = "pnet Verdicts";
    this.items[1].name = "pnet Claims";
  }

  update(status: Status): void {
    this.statuses.set(status.uri, status);
    this.render();
  }

  forget(uri: vscode.Uri): void {
    this.statuses.delete(uri.toString());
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

  private hide(): void {
    for (const item of this.items) item.hide();
  }

  private render(): void {
    const document = vscode.window.activeTextEditor?.document ?? this.pictured();
    const status = document && this.statuses.get(document.uri.toString());
    if (!document || (document.languageId !== "pnet" && !status)) return this.hide();
    // An empty net's verdicts are true, and would only puzzle a newcomer.
    if (this.serverRunning && document.lineCount === 1 && document.lineAt(0).isEmptyOrWhitespace)
      return this.hide();
    if (status?.hasNet === false) return this.hide();
    // None will come for an earlier version in a diff.
    if (!status && !["file", "untitled"].includes(document.uri.scheme)) return this.hide();

    const { text, more, tooltip, command }: Summary = this.serverRunning
      ? describe(status)
      : {
          text: "$(error) pnet: no server",
          tooltip: "Click to start the server again.",
          command: "pnet.restartServer",
        };
    const isStale = status !== undefined && status.version !== document.version;
    this.items.forEach((item, at) => {
      item.text = [text, more][at] ?? "";
      item.tooltip = new vscode.MarkdownString(tooltip);
      item.command = command;
      item.color = isStale ? new vscode.ThemeColor("disabledForeground") : undefined;
      if (item.text) item.show();
      else item.hide();
    });
  }
}

function describe(status: Status | undefined): Summary {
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
  ];
  const more = [show("deadlock-free", status.deadlockFree ?? "unknown")];
  const verdicts = (status.claims ?? []).map(({ verdict, stale }) => (stale ? "unknown" : verdict));
  if (verdicts.length > 0) {
    const worst = (["no", "unknown"] as const).find((verdict) => verdicts.includes(verdict));
    more.push(`$(${icons[worst ?? "yes"]}) claims: ${tally(verdicts)}`);
  }
  const runs = status.runs ? `The net has ${status.runs}.\n\n` : "";
  return { text: parts.join("  "), more: more.join("  "), tooltip: runs + MEANINGS, command };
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
