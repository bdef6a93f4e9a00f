"""Compares two editions, knowing of each table only its key, its views and its columns' formats."""
