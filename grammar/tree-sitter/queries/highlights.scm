; No two patterns capture one node, because editors differ on which would win.

["net" "place" "transition" "const" "for" "in" "if" "else" "sum" "expect"] @keyword
(final "final" @keyword)
(quantified ["all" "any"] @keyword)
(call ["enabled" "dead"] @function.builtin)
[(line_comment) (block_comment)] @comment
(number) @constant.numeric
[(code) (mode)] @string
(attribute "@" @attribute name: (identifier) @attribute)

(net name: (name) @type)
(transition name: (node base: (name) @function))
(place name: (node base: (name) @variable))
(term (node base: (name) @variable))
(call (node base: (name) @function))
(comparison (node base: (name) @variable))
(operation (node base: (name) @variable))
(total (node base: (name) @variable))
(prefixed (node base: (name) @variable))
(group (node base: (name) @variable))
(constant name: (name) @constant)
(binder name: (name) @variable.parameter)
(variable) @constant

["->" "→" ".." "..=" "=" "+" "-" "*" "/" "%" "==" "!=" "<" "<=" ">" ">=" "&&" "||" "!"] @operator
["(" ")" "[" "]" "{" "}"] @punctuation.bracket
["," ":" ";"] @punctuation.delimiter
