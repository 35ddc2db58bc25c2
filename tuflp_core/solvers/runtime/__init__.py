"""What every method runs within.

The `monitor` decides when to stop, and keeps the answer on its `scoreboard`, near-best plans in
`elite` and a recording in `events`. `workers` run the tasks on threads.
"""
