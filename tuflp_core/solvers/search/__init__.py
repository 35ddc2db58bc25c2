"""The search for good open sets.

`grasp` repeats `construction` and `local_search` over a `neighbourhood`, with `reactive` α,
`relinking` and `tabu`. `siting_moves` fits a construction to sizes and limits on changes, and
`single_source` ties each client to one DC. `classic` is the published method.
"""
