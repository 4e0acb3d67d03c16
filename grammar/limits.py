"""The limits on a `.rec` file. They lie inside the checker's, which leaves room for a solution to grow."""

MAX_BYTES = 32 << 20
MAX_LINE = 1_000_000
MAX_NAME = 100
MAX_NESTING = 40
# In a line that the Earley parser must read: its symbols, those that are wide spaces, and its readings.
MAX_SYMBOLS = 10_000
MAX_BLANKS = 100
MAX_READINGS = 64
MAX_DIGITS = 200
MAX_DEGREE = 16
MAX_SHIFT = 360
# The size of the n of a base value or a guard.
MAX_N = 1_000_000
# The sums that a `max` expands to, and the equations that a `min` expands to.
MAX_BRANCHES = 64
# The different b among the terms b^n of one sum, 1 included.
MAX_BASES = 16
# Multiplying out may write this many terms, and so many more for each character read: that keeps it linear.
FREE_TERMS = 200_000
TERMS_PER_CHARACTER = 10
# The calls and coefficients of the whole system, once it is multiplied out.
MAX_TERMS = 5_000_000
# The statements of a file that is not a plain system, the parts of a range that is written out, and the
# depth of an expression.
MAX_STATEMENTS = 20_000
MAX_PARTS = 100_000
MAX_DEPTH = 200
# The common period of the residues, floors and remainders in one function or claim.
MAX_PERIOD = 360
# The named constants and missing start values of a general solution.
MAX_CONSTANTS = 64
# The first values of one function that a translation writes out as base values.
MAX_FIRST_VALUES = 5_000
# A file of more than LARGE_LINES lines is read into columns, and then has these limits in place of MAX_BYTES.
LARGE_LINES = 2_000
MAX_LARGE_BYTES = 2_000 << 20
MAX_LINES = 25_000_000
# In a file past MAX_BYTES: the lines that lark must read one by one.
MAX_UNSHAPED_BYTES = 12 << 20
