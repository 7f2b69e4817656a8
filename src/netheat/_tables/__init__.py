"""Batches, text cells and places: what reading and writing share."""
