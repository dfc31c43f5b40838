"""The papers' tables and findings, which a report sets beside an experiment's own figures."""
