"""The fishery as equations: the stock, its economics and environment, its data, and what a manager sees of it."""
