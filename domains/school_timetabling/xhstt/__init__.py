"""Reading and writing XHSTT archives."""
