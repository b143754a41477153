"""Internal: penalized regression on fishing records, and the standardized index that follows from it.

`formula` parses terms, `bases` turns each into columns, and `design` multiplies those without ever forming them.
`regression` fits, with smoothness from `reml`. `selection` adds terms in turn, `checks` screens and cross-validates,
and `standardizing` runs them in order and predicts the index.
"""
