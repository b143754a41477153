"""Regressions of CPUE on effort, which take each year to be at equilibrium."""
