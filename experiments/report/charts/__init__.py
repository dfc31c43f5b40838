"""The charts. Each is drawn once with matplotlib, and saved for the page and for a paper."""
