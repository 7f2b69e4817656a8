"""Labels to meanings."""
