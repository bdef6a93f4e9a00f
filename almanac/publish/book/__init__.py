"""The book. Tables are paginated and drawn here; WeasyPrint lays out all other text."""
