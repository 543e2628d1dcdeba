"""Scenarios, the trade-off, and comparisons with other plans."""
