"""A project as something to hand to others."""

from tuflp_core.reports.files import report_bytes, write_report

__all__ = ["report_bytes", "write_report"]
