"""An experiment's YAML file: finding it, reading it, and checking its shape."""
