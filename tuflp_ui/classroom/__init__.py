"""The Classroom page.

The `frame` chooses a network and one of the views: `stepper`, `game`, `lab`, `bounds` or `study`.
`waiting` shows the work that a view starts without a click.
"""
