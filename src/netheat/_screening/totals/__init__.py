"""What adds up over the rows of a run."""
