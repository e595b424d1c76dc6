vim.bo.commentstring = '// %s'
vim.bo.comments = 's1:/*,mb:*,ex:*/,:///,://'
vim.bo.expandtab = true
vim.bo.shiftwidth = 2

-- Without the compiled parser, the server's semantic tokens give the colours.
if vim.treesitter.language.add('pnet') then
  vim.treesitter.start()
end
