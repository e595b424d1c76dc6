; No two patterns capture one node, because editors differ on which would win.

["net" "place" "transition" "const" "for" "in" "if" "else" "sum" "expect"] @keyword
[(line_comment) (block_comment)] @comment
(number) @constant.numeric
(code) @string
(attribute "@" @attribute name: (identifier) @attribute)

(net name: (name) @type)
(transition name: (node base: (name) @function))
(place name: (node base: (name) @variable))
(term (node base: (name) @variable))
(constant name: (name) @constant)
(binder name: (name) @variable.parameter)
(variable) @constant

["->" "→" ".." "..=" "=" "+" "-" "*" "/" "%" "==" "!=" "<" "<=" ">" ">=" "&&" "||" "!"] @operator
["(" ")" "[" "]" "{" "}"] @punctuation.bracket
["," ":" ";"] @punctuation.delimiter
