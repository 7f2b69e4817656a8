"""Safe writing, the system's errors, text encodings and settings files."""
