"""Runs, compares and grades against the editions of the standards."""
