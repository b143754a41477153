"""What to show of next year's limits."""
