"""The summary of a fleet."""
