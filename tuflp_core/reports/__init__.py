"""A project as something to hand to others."""

from tuflp_core.reports.files import SUFFIXES, report_bytes, write_report

__all__ = ["SUFFIXES", "report_bytes", "write_report"]
