"""How people write tables. Nothing here sees a file.

`kinds` lists what a sheet or a column can be taken for, `vocabulary` what a heading's words mean,
`table_names` what a file's name says, and `numerals` how numbers are written.
"""
