"""Finds the tables and paragraphs among the characters and lines of PDF pages."""
