"""What the required constraints say about good moves, worked out once per instance."""
