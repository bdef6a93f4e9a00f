"""Finds an orbit from observed places. Start at `result.reduce_orbit`."""
