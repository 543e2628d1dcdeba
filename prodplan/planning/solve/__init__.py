"""The best fractional plan: the aims in order, and the choice of blocks and of solver."""
