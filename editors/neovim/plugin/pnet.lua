vim.filetype.add({ extension = { pnet = 'pnet' } })
vim.lsp.enable('pnet')
