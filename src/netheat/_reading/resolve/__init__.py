"""Fields to samples: one value for each input, or a question."""
