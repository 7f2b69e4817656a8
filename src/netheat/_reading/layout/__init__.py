"""Grids to samples."""
