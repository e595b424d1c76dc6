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

const separated = (rule, separator) => seq(rule, repeat(seq(separator, rule)));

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
        repeat($.attribute),
        choice($.net, $.places, $.transition, $.constant, $.loop, $.choice, $.expectation),
        optional(";"),
      ),
    attribute: ($) =>
      seq("@", unreserved($, field("name", $.identifier)), "(", separated($.code, ","), ")"),

    net: ($) => seq("net", field("name", $.name)),
    places: ($) => seq("place", separated($.place, ",")),
    place: ($) => seq(field("name", $.node), optional(seq("=", field("tokens", $._expression)))),
    transition: ($) =>
      seq(
        "transition",
        field("name", $.node),
        ":",
        field("inputs", $.side),
        choice("->", "→"),
        field("outputs", $.side),
      ),
    constant: ($) => seq("const", field("name", $.name), "=", field("value", $._expression)),
    loop: ($) => seq("for", $.binders, $.block),
    choice: ($) =>
      seq(
        "if",
        field("condition", $._expression),
        $.block,
        optional(seq("else", choice($.choice, $.block))),
      ),
    expectation: ($) => seq("expect", $.code),
    block: ($) => seq("{", repeat($._item), "}"),

    node: ($) => seq(field("base", $.name), optional(seq("[", separated($._expression, ","), "]"))),
    side: ($) => choice(seq("(", ")"), separated($.term, "+")),
    term: ($) => seq(repeat(choice($.sum, $.weight)), $.node),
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
    comparison: ($) => seq($._arithmetic, choice("==", "!=", "<", "<=", ">", ">="), $._arithmetic),
    _arithmetic: ($) => choice($._atom, $.prefixed, $.operation),
    operation: ($) =>
      choice(
        prec.left(3, seq($._arithmetic, choice("+", "-"), $._arithmetic)),
        prec.left(4, seq($._arithmetic, choice("*", "/", "%"), $._arithmetic)),
      ),
    prefixed: ($) => prec(5, seq(choice("-", "!"), $._arithmetic)),
    _atom: ($) => choice($.number, $.variable, $.group),
    variable: ($) => $.name,
    group: ($) => seq("(", $._expression, ")"),

    name: ($) => unreserved($, $.identifier, $.quoted),
    code: ($) => unreserved($, $.identifier, $._hyphenated),
    identifier: () => /[_\p{XID_Start}]\p{XID_Continue}*/,
    quoted: () => /"([^"\\\r\n]|\\["\\n])*"/,
    _hyphenated: () => /[_\p{XID_Start}]\p{XID_Continue}*-[-\p{XID_Continue}]*/,
    number: () => /[0-9]+/,
    line_comment: () => /\/\/[^\r\n]*/,
  },
});
