"""Before and during a solve.

`options` sets it up, and `progress` and `batches` show work while it runs. `comparison` runs all
methods, and `advice` looks for ways out of a network that has no plan.
"""
