"""Cells to numbers, dates and temperatures."""
