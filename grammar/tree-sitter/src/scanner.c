// Block comments nest, which no regular expression can say.
#include "tree_sitter/parser.h"

enum Token { BLOCK_COMMENT, NEVER };

void *tree_sitter_pnet_external_scanner_create(void) { return NULL; }

void tree_sitter_pnet_external_scanner_destroy(void *state) { (void)state; }

unsigned tree_sitter_pnet_external_scanner_serialize(void *state, char *buffer) {
  (void)state, (void)buffer;
  return 0;
}

void tree_sitter_pnet_external_scanner_deserialize(void *state, const char *buffer, unsigned length) {
  (void)state, (void)buffer, (void)length;
}

static bool is_space(int32_t c) {
  return (c >= '\t' && c <= '\r') || c == ' ' || c == 0x85 || c == 0xa0 || c == 0x1680 ||
         (c >= 0x2000 && c <= 0x200a) || c == 0x2028 || c == 0x2029 || c == 0x202f || c == 0x205f ||
         c == 0x3000 || c == 0xfeff;
}

static bool take(TSLexer *lexer, int32_t c) {
  if (lexer->lookahead != c) return false;
  lexer->advance(lexer, false);
  return true;
}

bool tree_sitter_pnet_external_scanner_scan(void *state, TSLexer *lexer, const bool *valid) {
  (void)state;
  while (is_space(lexer->lookahead)) lexer->advance(lexer, true);
  if (!valid[BLOCK_COMMENT] || !take(lexer, '/') || !take(lexer, '*')) return false;
  for (unsigned depth = 1; depth > 0;) {
    if (lexer->eof(lexer)) return false;
    if (take(lexer, '/')) {
      depth += take(lexer, '*');
    } else if (take(lexer, '*')) {
      depth -= take(lexer, '/');
    } else {
      lexer->advance(lexer, false);
    }
  }
  lexer->result_symbol = BLOCK_COMMENT;
  return true;
}
