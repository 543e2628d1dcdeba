"""What the reports of a what-if study say."""
