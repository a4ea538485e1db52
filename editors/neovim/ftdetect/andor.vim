autocmd BufNewFile,BufRead *.andor setfiletype andor
