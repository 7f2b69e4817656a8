"""The page: a local server, and a door onto the same jobs. Its routes are private."""
