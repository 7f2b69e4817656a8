"""The calls that take files and frames: parse, call a job, warn."""
