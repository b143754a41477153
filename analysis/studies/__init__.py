"""Each study computes a frozen record, and shows nothing."""
