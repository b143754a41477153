"""What to show of a standardization."""
