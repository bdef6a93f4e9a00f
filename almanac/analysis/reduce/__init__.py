"""Observations reduced by the classical methods: each gives a result and a worksheet."""
