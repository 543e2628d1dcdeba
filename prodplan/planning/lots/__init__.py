"""From the fractional optimum to runs, lots, shifts and whole units. docs/lots.md gives the method."""
