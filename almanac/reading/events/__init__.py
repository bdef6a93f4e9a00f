"""Recognisers for tables and lists of events. Each only transcribes its layout."""
