"""What running and tuning experiments costs."""
