"""The notations and instants of old almanacs, where the theory settles what a page leaves open."""
