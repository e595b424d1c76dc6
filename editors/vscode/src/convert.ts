// Import and Export, through `pnet convert`.
import { execFile } from "node:child_process";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import * as vscode from "vscode";
import { plain } from "./server";

const EXPORTS = [
  { label: "PNML", description: ".pnml" },
  { label: "Tina", description: ".net" },
  { label: "LoLA", description: ".lola" },
  { label: "APT", description: ".apt" },
  { label: "DOT", description: ".dot" },
  { label: "SVG", description: ".svg" },
  { label: "TikZ", description: ".tex" },
];

/** Opens another tool's net as a new `.pnet` document. */
export async function importNet(
  program: string,
  column: vscode.ViewColumn,
  given?: vscode.Uri,
): Promise<void> {
  const filters = { "Petri nets": ["pnml", "xml", "tapn", "net", "lola", "llnet", "apt", "apn"] };
  const file = given ?? (await vscode.window.showOpenDialog({ openLabel: "Import", filters }))?.[0];
  const content =
    file &&
    (await withLocalCopy(file, (path) =>
      convert(program, [...confinement(), "--to", "pnet", "--", path, "-"], ""),
    ));
  if (content === undefined) return;
  const document = await vscode.workspace.openTextDocument({ language: "pnet", content });
  await vscode.window.showTextDocument(document, column);
}

/** Writes the document as it stands, saved or not. */
export async function exportNet(program: string, document: vscode.TextDocument): Promise<void> {
  const format = await vscode.window.showQuickPick(EXPORTS, { placeHolder: "Export as" });
  if (!format) return;
  const path = document.uri.path.replace(/(\.[^./]*)?$/, format.description);
  const defaultUri = document.isUntitled ? undefined : document.uri.with({ path });
  const file = await vscode.window.showSaveDialog({ defaultUri, saveLabel: "Export" });
  if (!file) return;
  const from = document.languageId === "pnet" ? ["--from", "pnet"] : [];
  const args = [
    ...importFlags(document),
    ...from,
    "--to",
    format.label.toLowerCase(),
    "--",
    "-",
    "-",
  ];
  const isUnsaved = (other: vscode.TextDocument): boolean =>
    other !== document && other.languageId === "pnet" && other.isDirty && !other.isUntitled;
  if (/\bimport\b/.test(document.getText()) && vscode.workspace.textDocuments?.some(isUnsaved))
    void vscode.window.showWarningMessage("Imported files are exported as they were last saved.");
  const content = await convert(program, args, document.getText());
  // In a remote window, the address may be on another machine than the program.
  if (content !== undefined) await vscode.workspace.fs.writeFile(file, Buffer.from(content));
}

/** Where the document's imports are. The program reads them as they are saved. */
function importFlags({ uri }: vscode.TextDocument): string[] {
  return [...(uri.scheme === "file" ? [`--stdin-path=${uri.fsPath}`] : []), ...confinement()];
}

function confinement(): string[] {
  const { isTrusted, workspaceFolders = [] } = vscode.workspace;
  // With no folder open, the extension's own stands in, which has no nets.
  const folders = [__dirname, ...workspaceFolders.map(({ uri }) => uri.fsPath)];
  return isTrusted === false ? folders.map((folder) => `--imports-within=${folder}`) : [];
}

/** Gives `use` a path that the program can read. The name is kept, as its extension tells the format. */
async function withLocalCopy<T>(file: vscode.Uri, use: (path: string) => Promise<T>): Promise<T> {
  if (file.scheme === "file") return use(file.fsPath);
  const folder = await mkdtemp(join(tmpdir(), "pnet-import-"));
  try {
    const copy = join(folder, basename(file.path));
    await writeFile(copy, await vscode.workspace.fs.readFile(file));
    return await use(copy);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** Gives the output, unless it failed. Either way the user sees what it had to say. */
function convert(program: string, args: string[], input: string): Promise<string | undefined> {
  return new Promise((resolve) => {
    const all = ["convert", "--color", "never", ...args];
    const child = execFile(program, all, { maxBuffer: Infinity }, (error, output, messages) => {
      const lines = messages.split("\n").filter((line) => /^(error|warning|\s*-->)/.test(line));
      const summary = plain(lines.slice(0, 6).join(" ").replaceAll("-->", "at"));
      if (error) void vscode.window.showErrorMessage(summary || plain(error.message));
      else if (summary) void vscode.window.showWarningMessage(summary);
      resolve(error ? undefined : output);
    });
    // A program that ends before it reads has its failure reported above.
    child.stdin?.on("error", () => undefined).end(input);
  });
}
