"""Holds a table that was typed from print, or exported from elsewhere, against a theory."""
