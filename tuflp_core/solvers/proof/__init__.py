"""What is proven: that no plan is cheaper, or that there is none.

`relaxation` gives the Lagrangian bound of a node, `branch_and_bound` grows the tree of nodes, and
`feasibility` says why a network has no plan. `kernels.lagrangian` says why the bound is valid, and
where a new rule enters it.
"""
