"""Speed as ratios within one run, and the statistical studies that the docs quote."""
