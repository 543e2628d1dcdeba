"""From a cell to a value: a code, a figure or a month."""
