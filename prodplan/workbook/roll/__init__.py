"""Next month's workbook, made by editing a copy of this month's."""
