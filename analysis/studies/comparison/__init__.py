"""Strategies side by side: their projection, and the choice among them."""
