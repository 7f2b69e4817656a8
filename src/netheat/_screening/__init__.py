"""A table in, a table out: method choice, limits, audit, summary, cluster."""
