"""What the reports of one plan say."""
