"""Small building blocks that know nothing of any one page.

`text`, `tables`, `charts` and `steady_chart` show things. `inputs` and `settings` ask for them.
"""
