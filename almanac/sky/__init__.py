"""Numerics only: arrays in, arrays out. Vectors are (3, n) and matrices (3, 3, n)."""
