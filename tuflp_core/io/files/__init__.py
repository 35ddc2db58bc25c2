"""From what the user names to grids of text, whatever the format.

`inputs` fetches bytes, and `containers` opens them: zips by `archives`, text by `decode`,
`delimited` and `aligned`, and workbooks by `workbook` and `spreadsheets`. Each gives a `grid`.
`keys` pairs a saved choice with its file.
"""
