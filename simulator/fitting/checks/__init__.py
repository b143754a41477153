"""Whether to believe a fit of the dynamic model, whatever its method."""
