"""Figures, site and book. They are made from tables, and never see a theory."""
