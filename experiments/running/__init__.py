"""Making a plan's runs on an executor."""
