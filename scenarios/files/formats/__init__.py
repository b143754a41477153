"""A module for each kind of file. Each gives rows of cells, or a table if the format marks its header."""
