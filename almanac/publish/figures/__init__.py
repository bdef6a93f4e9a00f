"""Figures, drawn with matplotlib from stored tables. Only a worker imports matplotlib."""
