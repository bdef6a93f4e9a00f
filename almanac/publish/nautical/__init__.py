"""Arranges the nautical tables as the customary pages."""
