"""What headers, units and cells mean."""
