"""Every figure that is no map.

`bars`, `curves` and `flow_diagram` show a plan, `plans` how it differs from others, `sensitivity`
what would change it, and `search` and `methods` how it was found.
"""
