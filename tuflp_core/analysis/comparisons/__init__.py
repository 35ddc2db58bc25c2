"""Several plans side by side.

`differences` compares any plans, `alternatives` the near-best ones, and `methods` the solvers.
`spend_wording` puts a difference in words, and `change_wording` what a plan changes from today.
"""
