"""Every figure that is no map.

`bars`, `curves` and `flow_diagram` show a plan, and `plans` how it differs from others. `sweeps`,
`trade_offs` and `sensitivity` show what would change it, and `search` and `methods` how it was
found. The bar charts are built from `rows`, and `point_labels` names the points of a curve.
"""
