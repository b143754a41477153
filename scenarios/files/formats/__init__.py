"""A module for each kind of source. Each gives rows of cells, or a table if the format marks its header."""
