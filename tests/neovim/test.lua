-- Neovim's own client, with the set-up in editors/neovim, gets diagnostics, a hover and a fix.
local function wait_for(what, condition)
  assert(vim.wait(120000, condition, 20), 'gave up waiting for ' .. what)
end

local function codes()
  local found = vim.tbl_map(function(diagnostic) return diagnostic.code end, vim.diagnostic.get(0))
  table.sort(found)
  return table.concat(found, ' ')
end

vim.cmd.runtime('plugin/pnet.lua')
vim.cmd.edit('examples/ochmanski.pnet')
local buffer = vim.api.nvim_get_current_buf()
wait_for('both findings', function() return codes() == 'semantic-conflict structural-conflict-violation' end)

vim.fn.search([[^transition \zsa]])
vim.treesitter.get_parser():parse()
assert(vim.deep_equal(vim.treesitter.get_captures_at_cursor(), { 'function' }))
vim.lsp.buf.hover()
wait_for('the hover', function() return vim.b[buffer].lsp_floating_preview ~= nil end)
local hover = vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(vim.b[buffer].lsp_floating_preview), 0, -1, false)
assert(vim.list_contains(hover, '**2 rivals**'), vim.inspect(hover))

vim.lsp.buf.code_action({ apply = true, filter = function(action) return vim.startswith(action.title, 'Add 1 token') end })
wait_for('the conflict to go', function() return codes() == 'structural-conflict-violation' end)
assert(vim.fn.search('^place p = 3$') > 0)
print('Neovim got diagnostics, a hover and a fix.\n')
