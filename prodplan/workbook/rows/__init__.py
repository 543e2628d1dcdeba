"""From tables to the rows of a plant."""
