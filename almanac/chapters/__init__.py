"""Each chapter declares its tables' columns and fills them from the sky."""
