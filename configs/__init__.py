"""The experiments that ship with hyflex, which `hyflex run` finds by name."""
