"""Work that goes on while pages come and go.

`jobs` are threads, which wait in the `job_queue`. A solve ends as a `solved_network`.
"""
