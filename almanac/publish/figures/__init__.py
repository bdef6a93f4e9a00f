"""Figures: their style, the helpers that lay out and label an Axes, and their SVG and PDF.

Every module here but `printed` imports matplotlib, so nothing that makes a table may import them.
"""
