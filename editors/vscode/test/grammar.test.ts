// The TextMate grammar, run by the tokenizer that VS Code uses.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import * as path from "node:path";
import { before, test } from "node:test";
import * as oniguruma from "vscode-oniguruma";
import * as textmate from "vscode-textmate";
import { EXAMPLES, ROOT } from "./paths";

let grammar: textmate.IGrammar;

before(async () => {
  await oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const file = path.join(ROOT, "grammar", "pnet.tmLanguage.json");
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: () => Promise.resolve(null),
  });
  grammar = await registry.addGrammar(textmate.parseRawGrammar(readFileSync(file, "utf8"), file));
});

/** Each piece of text that is not blank, with its innermost scope. */
function tokenize(source: string): [text: string, scope: string][] {
  let state = textmate.INITIAL;
  return source.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return tokens
      .map(({ startIndex, endIndex, scopes }): [string, string] => [
        line.slice(startIndex, endIndex).trim(),
        scopes.at(-1) ?? "",
      ])
      .filter(([text]) => text !== "");
  });
}

const CASES: [source: string, scopes: Record<string, string>][] = [
  ["net dining", { net: "storage.type", dining: "entity.name.type.net" }],
  ["const N = 5", { N: "variable.other.constant", "5": "constant.numeric" }],
  [
    "transition t1: 2*p -> ()",
    { t1: "entity.name.function.transition", p: "variable.other", "->": "keyword.operator.arrow" },
  ],
  [
    "transition 送る: é → q",
    { 送る: "entity.name.function.transition", é: "variable.other", "→": "keyword.operator.arrow" },
  ],
  [
    "for i in 0..=N if i != 2 {",
    {
      for: "keyword.control",
      "0": "constant.numeric",
      "..=": "keyword.operator",
      "!=": "keyword.operator",
    },
  ],
  [
    "place places, inner, sum_1",
    {
      place: "storage.type",
      places: "variable.other",
      inner: "variable.other",
      sum_1: "variable.other",
    },
  ],
  ["expect structural-conflict-net", { "structural-conflict-net": "support.constant.property" }],
  ["expect safe", { safe: "support.constant.property" }],
  [
    "expect never any(i in 0..N) enabled(t[i]) && dead()",
    {
      never: "support.constant.property",
      any: "keyword.control",
      enabled: "support.function",
      t: "variable.other",
      dead: "support.function",
    },
  ],
  [
    "module Worker(place lock) { extend t: w.p -> () }",
    {
      module: "storage.type",
      Worker: "entity.name.type.module",
      extend: "storage.type",
      ".": "punctuation.accessor",
    },
  ],
  [
    "instance w[i + 1] = Worker(lock)",
    { instance: "storage.type", w: "variable.other", Worker: "entity.name.type.module" },
  ],
  [
    'import A as B from "a.pnet"',
    {
      import: "keyword.control.import",
      as: "keyword.control.import",
      from: "keyword.control.import",
      B: "entity.name.type.module",
    },
  ],
  [
    "place module, from,\n  instance = 1 transition t: import -> extend\nplace p",
    {
      module: "variable.other",
      from: "variable.other",
      instance: "variable.other",
      import: "variable.other",
      extend: "variable.other",
    },
  ],
  ["final done == 1", { final: "keyword.control.final", done: "variable.other" }],
  [
    "place all, dead, never,\n  final = 1",
    {
      all: "variable.other",
      dead: "variable.other",
      never: "variable.other",
      final: "variable.other",
    },
  ],
  [
    "@allow(unused-place, dead-transition) place p",
    { "unused-place": "support.constant.code", place: "storage.type" },
  ],
  ["@allow(unus\nplace p", { place: "storage.type", p: "variable.other" }],
  [
    'place "a // b\\"\\q", p',
    {
      "a // b": "string.quoted.double",
      '\\"': "constant.character.escape",
      "\\q": "invalid.illegal.escape",
      p: "variable.other",
    },
  ],
  ['place "open\nconst N', { const: "storage.type" }],
  ["/* a /* b */\nplace */ p", { place: "comment.block", p: "variable.other" }],
  [
    "/// doc\n// plain",
    { "/// doc": "comment.line.documentation", "// plain": "comment.line.double-slash" },
  ],
];

for (const [source, expected] of CASES) {
  void test(`highlights ${JSON.stringify(source)}`, () => {
    const scopes = new Map(tokenize(source));
    for (const [text, scope] of Object.entries(expected))
      assert.equal(scopes.get(text), `${scope}.pnet`, text);
  });
}

void test("every piece of every example has a scope, and no rule is left open", () => {
  const examples = readdirSync(EXAMPLES, { recursive: true, encoding: "utf8" }).filter((name) =>
    name.endsWith(".pnet"),
  );
  assert.notEqual(examples.length, 0);
  for (const name of examples) {
    const tokens = tokenize(`${readFileSync(path.join(EXAMPLES, name), "utf8")}\n42`);
    assert.deepEqual(
      tokens.filter(([, scope]) => /^(source|invalid)\./.test(scope)),
      [],
      name,
    );
    assert.deepEqual(tokens.at(-1), ["42", "constant.numeric.pnet"], name);
  }
});
