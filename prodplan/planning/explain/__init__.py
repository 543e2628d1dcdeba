"""Causes, bottlenecks and the value of an hour: facts, which the reports put into words."""
