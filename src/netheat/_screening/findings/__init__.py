"""Names the cause of what is odd in a group of rows. docs/reference/findings.md has the method."""
