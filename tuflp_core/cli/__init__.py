"""The `tuflp` command. Each command imports what it needs when it runs, so help is instant."""

from tuflp_core.cli.program import main

__all__ = ["main"]
