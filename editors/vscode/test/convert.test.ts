// Import and Export at addresses that are no local files, with a stand-in for VS Code's API.
import assert from "node:assert/strict";
import { createRequire } from "node:module";
import * as path from "node:path";
import { test } from "node:test";
import { compileFunction } from "node:vm";
import { buildSync } from "esbuild";
import type { TextDocument, Uri } from "vscode";
import type * as Convert from "../src/convert";
import { EXTENSION } from "./paths";
import { pnetProgram } from "./programs";

const program = pnetProgram();
const chosen = {
  scheme: "vscode-local",
  path: "/no/such/a.lola",
  fsPath: "/no/such/a.lola",
} as Uri;

/** The commands, in a window whose dialogs choose LoLA and `chosen`. */
function load(files: Map<Uri, Buffer>, shown: string[]): typeof Convert {
  const show = (text: string): number => shown.push(text);
  const vscode = {
    window: {
      showQuickPick: (items: { label: string }[]) => items.find(({ label }) => label === "LoLA"),
      showSaveDialog: () => chosen,
      showOpenDialog: () => [chosen],
      showTextDocument: ({ content }: { content: string }) => show(content),
      showErrorMessage: show,
      showWarningMessage: show,
    },
    workspace: {
      openTextDocument: (document: object) => document,
      fs: {
        readFile: (uri: Uri) => files.get(uri),
        writeFile: (uri: Uri, bytes: Buffer) => files.set(uri, bytes),
      },
    },
  };
  const { outputFiles } = buildSync({
    entryPoints: [path.join(EXTENSION, "src", "convert.ts")],
    bundle: true,
    platform: "node",
    external: ["vscode", "vscode-languageclient"],
    write: false,
  });
  const module = { exports: {} };
  const resolve = (name: string): unknown =>
    name.startsWith("vscode") ? vscode : createRequire(__filename)(name);
  const run = compileFunction(outputFiles[0]?.text ?? "", ["module", "require", "__dirname"]);
  Reflect.apply(run, undefined, [module, resolve, EXTENSION]);
  return module.exports as typeof Convert;
}

function untitled(text: string): TextDocument {
  return { isUntitled: true, uri: { path: "Untitled-1" }, getText: () => text } as TextDocument;
}

void test("a net is written to the chosen address, and read from it", async () => {
  const [files, shown] = [new Map<Uri, Buffer>(), [] as string[]];
  const { exportNet, importNet } = load(files, shown);
  await exportNet(program, untitled("place s = 1\ntransition t: s -> ()"));
  assert.match(String(files.get(chosen)), /TRANSITION t\s+CONSUME s: 1;/);
  await importNet(program, 1);
  assert.match(shown.join(), /transition t: s -> \(\)/);
});

void test("a net with errors writes nothing", async () => {
  const [files, shown] = [new Map<Uri, Buffer>(), [] as string[]];
  await load(files, shown).exportNet(program, untitled("place"));
  assert.equal(files.size, 0);
  assert.match(shown.join(), /syntax-error/);
});
