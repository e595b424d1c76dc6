; No two patterns capture one node, because editors differ on which would win.

["net" "place" "transition" "const" "for" "in" "if" "else" "sum" "expect"] @keyword
(final "final" @keyword)
(module "module" @keyword)
(instance "instance" @keyword)
(extension "extend" @keyword)
(import ["import" "from"] @keyword)
(imported "as" @keyword)
(quantified ["all" "any"] @keyword)
(call ["enabled" "dead"] @function.builtin)
[(line_comment) (block_comment)] @comment
[(number) (decimal)] @constant.numeric
[(code) (mode)] @string
(position ["@" "at"] @attribute)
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
(path (node base: (name) @variable))
(extension name: (node base: (name) @function))
(instance (node base: (name) @variable))
(instance module: (name) @type)
(module name: (name) @type)
(imported (name) @type)
(import path: (quoted) @string)
(parameter name: (name) @variable.parameter)
(constant name: (name) @constant)
(binder name: (name) @variable.parameter)
(variable) @constant

["->" "→" ".." "..=" "=" "+" "-" "*" "/" "%" "==" "!=" "<" "<=" ">" ">=" "&&" "||" "!"] @operator
["(" ")" "[" "]" "{" "}"] @punctuation.bracket
["," ":" ";" "."] @punctuation.delimiter
