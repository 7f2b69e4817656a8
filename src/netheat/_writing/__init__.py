"""Tables of results: CSV, xlsx, Parquet, JSON Lines and the terminal."""
