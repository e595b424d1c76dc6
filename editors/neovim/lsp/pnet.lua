---@type vim.lsp.Config
return {
  cmd = { 'pnet', 'lsp' },
  filetypes = { 'pnet' },
  root_markers = { '.git' },
}
