"""results.db: its format, how runs enter it, and the files exported from it."""
