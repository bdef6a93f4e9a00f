"""Figures: their style, the helpers that lay out and label an Axes, and their SVG and PDF.

All but `printed`, `shapes` and `boxes` import matplotlib, which `almanac table` must not load.
"""
