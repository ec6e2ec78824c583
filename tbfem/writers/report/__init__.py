"""The calculation report: one HTML file that a checking engineer can follow without the program."""

from tbfem.writers.report.build import Report, build_report, report
from tbfem.writers.report.mark import mark_chapter
from tbfem.writers.report.page import Chapter, Part, render

__all__ = ["Chapter", "Part", "Report", "build_report", "mark_chapter", "render", "report"]
