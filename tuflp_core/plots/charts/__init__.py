"""Every figure that is no map.

`bars`, `curves` and `flow_diagram` show a plan, `sensitivity` what would change it, and `search`
and `methods` how it was found.
"""
