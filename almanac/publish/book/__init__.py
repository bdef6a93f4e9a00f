"""The book: tables set as lines of text, paginated here, and laid out by WeasyPrint."""
