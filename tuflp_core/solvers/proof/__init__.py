"""What is proven: that no plan is cheaper, or that there is none.

`relaxation` gives the Lagrangian bound of a node, `branching` splits one, and `branch_and_bound`
grows the tree. `kernels.lagrangian` says why the bound is valid, and where a new rule enters it.
`feasibility` says why a network has no plan, with `unreached`, `rule_conflicts` and `cause_words`.
"""
