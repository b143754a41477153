"""What to show of a fit."""
