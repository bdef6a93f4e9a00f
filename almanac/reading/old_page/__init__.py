"""The page of an old almanac, which `layout.transcribe` rewrites as a plain table."""
