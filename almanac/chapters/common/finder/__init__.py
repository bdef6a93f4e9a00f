"""Finder charts, and the tables that they are drawn from."""
