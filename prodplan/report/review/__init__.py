"""What the reports say about a planner's own schedule."""
