"""The `tuflp` command. Each command imports what it needs when it runs, so help is instant.

`program` lists the `commands`. They share `source` (INPUT and its flags), `destination` (--out) and
`running` (progress and Ctrl-C), and speak through `prose`, `network_prose`, `advice` and
`terminal`. `server` starts the dashboard.
"""

from tuflp_core.cli.program import main

__all__ = ["main"]
