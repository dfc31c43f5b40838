"""Methods that improve several solutions side by side, on the run's executor."""
