"""Reduces a transit instrument's observations. Start at `result.reduce_transit`."""
