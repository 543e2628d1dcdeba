"""What a plan is: its terms, a family of columns and rows for each rule, and the schedule."""
