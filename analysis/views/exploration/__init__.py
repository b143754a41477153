"""What to show of an exploration."""
