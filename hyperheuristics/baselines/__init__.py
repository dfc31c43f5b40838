"""Later published methods, which a new one is expected to be compared with."""
