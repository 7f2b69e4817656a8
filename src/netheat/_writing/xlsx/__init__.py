"""Writes batches as a workbook for people, in their language."""

from netheat._writing.xlsx.writer import XlsxWriter

__all__ = ["XlsxWriter"]
