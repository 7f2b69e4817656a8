"""Documents that hold tables. Nothing in them is fetched or run."""
