"""An experiment's report: one HTML file, and its tables and figures as files for a paper."""

from experiments.report.page import write_report

__all__ = ["write_report"]
