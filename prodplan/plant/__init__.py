"""The plant as the planner describes it, and its figures after the look-up."""
