"""From sheets of cells to tables: which sheet is which, where its header is, and which rows hold data."""
