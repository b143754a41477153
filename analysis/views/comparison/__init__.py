"""What to show of a comparison of strategies."""
