"""The panels of the Import page.

`start` is the page before there are files. After that, `actions` is its title row, `open_questions`
its left side, with the fields of `values`, and `evidence` its tabs, of which `sheets` and `forms`
make the one for files. `origin` is what the Plan page shows of an import.
"""
