"""An experiment's report: one HTML file, and its tables as LaTeX and Markdown."""

from experiments.report.page import write_report

__all__ = ["write_report"]
