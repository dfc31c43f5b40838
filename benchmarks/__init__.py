"""Speed and quality measurements. Run each with `python -m` on a quiet machine."""
