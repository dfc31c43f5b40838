"""The public benchmark instances: what each file is, and where it is on this machine."""
