"""What is proven: that no plan is cheaper, or that there is none.

`relaxation` gives the Lagrangian bound of a node, `branching` splits one, and `branch_and_bound`
grows the tree. `feasibility` and `rule_conflicts` say why a network has no plan.
`kernels.lagrangian` says why the bound is valid, and where a new rule enters it.
"""
