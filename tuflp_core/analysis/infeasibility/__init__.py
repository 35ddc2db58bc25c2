"""For a network with no plan: which rules conflict, and the least change that mends it.

`remedies` searches over the ways to loosen each rule, which `relaxations` gathers.
"""
