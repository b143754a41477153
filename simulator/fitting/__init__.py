"""From a series of catch and indices to a stock's parameters, their uncertainty and a verdict."""
