"""Plans and comparisons as Excel workbooks, HTML pages and terminal text."""
