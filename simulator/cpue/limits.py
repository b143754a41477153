"""The largest model that is fitted. docs/standardization.md lists these."""

FORMULA_CHARACTERS = 2_000
TERMS = 30
#: Variables in one interaction.
ORDER = 3
#: The basis size k of one smooth.
BASIS = 200
COEFFICIENTS = 2_000
#: Indices and screening average over at most this many records, drawn at random.
SAMPLE = 50_000
