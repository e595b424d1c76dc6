// The .pnet language for tree-sitter. After a change, run `tree-sitter generate --abi 14` here:
// Helix 25.01 loads no later ABI.

const KEYWORDS = [
  "net",
  "place",
  "transition",
  "const",
  "for",
  "in",
  "if",
  "else",
  "sum",
  "expect",
];

// These are words of the grammar only where no name can stand.
const UNRESERVED = [
  ...["final", "all", "any", "enabled", "dead"],
  ...["module", "instance", "extend", "import", "from", "as"],
];
const RELATIONS = ["==", "!=", "<", "<=", ">", ">="];

const separated = (rule, separator) => seq(rule, repeat(seq(separator, rule)));

const arcs = ($) => seq(":", field("inputs", $.side), choice("->", "→"), field("outputs", $.side));

// This ABI has no reserved words, so a keyword in a name's place leads to a token that never comes.
const unreserved = ($, ...tokens) => choice(...tokens, seq(choice(...KEYWORDS), $._never));

module.exports = grammar({
  name: "pnet",
  word: ($) => $.identifier,
  externals: ($) => [$.block_comment, $._never],
  extras: ($) => [/[\s\p{White_Space}\uFEFF]/, $.line_comment, $.block_comment],

  rules: {
    source_file: ($) => repeat($._item),
    _item: ($) =>
      seq(
        repeat(choice($.attribute, $.position)),
        choice(
          ...[$.net, $.places, $.transition, $.constant, $.loop, $.choice, $.expectation, $.final],
          ...[$.module, $.instance, $.extension, $.import],
        ),
        optional(";"),
      ),
    attribute: ($) =>
      seq("@", unreserved($, field("name", $.identifier)), "(", separated($.code, ","), ")"),

    position: ($) =>
      seq("@", "at", "(", optional(seq($._reference, ":")), $._coordinate, ",", $._coordinate, ")"),
    _coordinate: ($) => choice(seq(optional("-"), $.decimal), $._expression),

    net: ($) => seq("net", field("name", $.name)),
    places: ($) => seq("place", separated($.place, ",")),
    place: ($) => seq(field("name", $.node), optional(seq("=", field("tokens", $._expression)))),
    transition: ($) => seq("transition", field("name", $.node), arcs($)),
    constant: ($) => seq("const", field("name", $.name), "=", field("value", $._expression)),
    loop: ($) => seq("for", $.binders, $.block),
    choice: ($) =>
      seq(
        "if",
        field("condition", $._expression),
        $.block,
        optional(seq("else", choice($.choice, $.block))),
      ),
    expectation: ($) =>
      seq("expect", choice($.code, seq($.mode, field("condition", $._condition)))),
    mode: () => choice("always", "never", "reachable", "always-reachable"),
    final: ($) => seq("final", field("condition", $._condition)),
    block: ($) => seq("{", repeat($._item), "}"),

    module: ($) =>
      seq("module", field("name", $.name), "(", optional(separated($.parameter, ",")), ")", $.block),
    parameter: ($) => seq(choice("const", "place", "transition"), field("name", $.name)),
    instance: ($) =>
      seq(
        "instance",
        field("name", $.node),
        "=",
        field("module", $.name),
        "(",
        optional(separated(choice($._reference, $._expression), ",")),
        ")",
      ),
    extension: ($) => seq("extend", field("name", $._reference), arcs($)),
    import: ($) => seq("import", separated($.imported, ","), "from", field("path", $.quoted)),
    imported: ($) => seq(field("name", $.name), optional(seq("as", field("alias", $.name)))),

    _reference: ($) => choice($.node, $.path),
    path: ($) => seq($.node, repeat1(seq(".", $.node))),
    node: ($) => seq(field("base", $.name), optional(seq("[", separated($._expression, ","), "]"))),
    side: ($) => choice(seq("(", ")"), separated($.term, "+")),
    term: ($) => seq(repeat(choice($.sum, $.weight)), $._reference),
    sum: ($) => seq("sum", "(", $.binders, ")"),
    weight: ($) => seq($._atom, "*"),
    binders: ($) =>
      seq(separated($.binder, ","), optional(seq("if", field("filter", $._expression)))),
    binder: ($) =>
      seq(field("name", $.name), "in", $._expression, choice("..", "..="), $._expression),

    _expression: ($) => choice($._arithmetic, $.comparison, $.logic),
    logic: ($) =>
      choice(
        prec.left(1, seq($._expression, "||", $._expression)),
        prec.left(2, seq($._expression, "&&", $._expression)),
      ),
    comparison: ($) => seq($._arithmetic, choice(...RELATIONS), $._arithmetic),
    _arithmetic: ($) => choice($._atom, $.prefixed, $.operation),
    operation: ($) =>
      choice(
        prec.left(3, seq($._arithmetic, choice("+", "-"), $._arithmetic)),
        prec.left(4, seq($._arithmetic, choice("*", "/", "%"), $._arithmetic)),
      ),
    prefixed: ($) => prec(5, seq(choice("-", "!"), $._arithmetic)),
    _atom: ($) => choice($.number, $.variable, $.group),
    // As an argument, a name alone is read as a node.
    variable: ($) => prec(-1, $.name),
    group: ($) => seq("(", $._expression, ")"),

    _condition: ($) => choice($._test, alias($.junction, $.logic)),
    junction: ($) =>
      choice(
        prec.left(1, seq($._condition, "||", $._condition)),
        prec.left(2, seq($._condition, "&&", $._condition)),
      ),
    _test: ($) => choice($._amount, alias($.relation, $.comparison), $.quantified),
    quantified: ($) =>
      choice(seq(choice("all", "any"), "(", $.binders, ")", $._test), seq("!", $.quantified)),
    relation: ($) => seq($._amount, choice(...RELATIONS), $._amount),
    _amount: ($) =>
      choice(
        $.number,
        $._reference,
        $.call,
        $.total,
        alias($.bracket, $.group),
        alias($.signed, $.prefixed),
        alias($.combination, $.operation),
      ),
    combination: ($) =>
      choice(
        prec.left(3, seq($._amount, choice("+", "-"), $._amount)),
        prec.left(5, seq($._amount, choice("*", "/", "%"), $._amount)),
      ),
    total: ($) => prec(4, seq($.sum, $._amount)),
    signed: ($) => prec(6, seq(choice("-", "!"), $._amount)),
    bracket: ($) => seq("(", $._condition, ")"),
    call: ($) => choice(seq("enabled", "(", $._reference, ")"), seq("dead", "(", ")")),

    name: ($) => unreserved($, $.identifier, $.quoted, alias(choice(...UNRESERVED), $.identifier)),
    code: ($) => unreserved($, $.identifier, $._hyphenated),
    identifier: () => /[_\p{XID_Start}]\p{XID_Continue}*/,
    quoted: () => /"([^"\\\r\n]|\\["\\n])*"/,
    _hyphenated: () => /[_\p{XID_Start}]\p{XID_Continue}*-[-\p{XID_Continue}]*/,
    number: () => /[0-9]+/,
    decimal: () => /[0-9]+\.[0-9]+/,
    line_comment: () => /\/\/[^\r\n]*/,
  },
});
