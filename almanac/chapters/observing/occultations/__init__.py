"""Occultations by the Moon: their table, which are worth watching, and a picture of the best."""
