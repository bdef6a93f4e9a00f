"""Comparisons, audits and reductions of observations. Each returns a report made of tables."""
