"""Maximum likelihood on a stock with no process error: a global search, and a bootstrap."""
