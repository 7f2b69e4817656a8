"""The compiled kernel: doubles in, doubles and flags out. No text, no policy."""
