"""What code and data a run depends on, so that a resumed experiment never pools old and new."""
