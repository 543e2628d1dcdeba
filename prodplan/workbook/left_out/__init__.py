"""Tells what was not used, and gives an alert where it would have changed the plan."""
