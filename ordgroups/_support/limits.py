"""Size limits. They lie far above real use, and turn runaway input into a quick error.

Each is the most that is allowed of what its comment names.
"""

# Numbers and expressions.
TEXT_LENGTH = 100_000  # Characters in a number that is given as text.
EXPONENT = 100_000  # The decimal exponent of text, a Decimal or an arbitrary-precision float.
EXPRESSION_DEPTH = 100  # Levels of nesting in a sympy expression.
POWER_BITS = 2**23  # Bits in an exact power, and in other exact numbers that can grow as fast.
TERMS = 20_000  # Terms of all the finite sums and products in one expression.

# Groups and their elements.
NESTING = 32  # Levels of tuples within tuples, of groups within groups, or of GeoJSON.
COORDINATES = 10_000  # Items in one nested tuple, or generators given to `levi_order`.
DEGREE = 10_000  # The degree of the numerator or the denominator of a rational function.
POLYNOMIAL_BITS = 2**28  # Bits in such a numerator or denominator.
GCD_BITS = 2**24  # Bits in the smaller of two polynomials whose gcd is computed.
COEFFICIENT_WORK = 2**27  # Bits multiplied to find one coefficient of a rational function.
SERIES_PRODUCTS = 10**6  # Pairs of terms that are multiplied in one product of Hahn series.
HERMITE_BITS = 2**34  # Bits that the Hermite form of a dense matrix could come to.
LISTED_CLASSES = 1_000  # Archimedean classes in a row that a group of series lists one by one.
ELIMINATION_STEPS = 10**7  # Work on an echelon form, at about a step per 1,024 bits of an entry.

# Quotients, roots and expansions of Hahn series.
SERIES_TERMS = 200_000  # Terms of one result.
SERIES_STEPS = 2 * 10**6  # Work on one, at a step for each product of short rational terms.

# The Levi-Civita field, in steps of about one product of short rationals.
SIGN_STEPS = 10**6  # Work on one sign. `RR.budget` scales it.
EXPANSION_STEPS = 10**8  # Work on the terms that one call asks for.

# Matrices and spaces.
LINES = 10**7  # Rows, or columns, of a matrix. It also bounds the items read from an iterator.
DENSE_CELLS = 10**8  # Cells of a dense matrix, whether it is read or returned.
LISTED_CELLS = 3 * 10**7  # Entries in all the terms of a `quota_decomposition`.
JOINT_OUTCOMES = 10**5  # Joint outcomes of several finite random variables.

# Proofs by cases. A run is one call of the user's function on symbols.
COMPARISONS = 10**6  # Comparisons in one run, counting repeats.
DISTINCT_COMPARISONS = 20_000  # Different comparisons in one run. It also bounds a list of symbols.
SMT_STEPS_PER_CASE = 200  # Steps of z3 for a sentence, in all, for each of its `max_cases`.
UNDETERMINED_COMPARISONS = 1_000  # Comparisons in one run that could go either way.
DEFINED_UNKNOWNS = 1_000  # Maxima in one run that become unknowns. Later ones are compared.
EXCLUDED_RUNS = 100_000  # Runs that `given` rules out. A larger `max_cases` raises this limit.

# Stored JSON. These must never fall, and nor must TEXT_LENGTH, NESTING, LINES and POWER_BITS.
STORED_LENGTH = 2**30  # Characters in one document.
TREE_DEPTH = 200  # Levels in the formula of one number.
TREE_NODES = 100_000  # Operations and numbers in it.
ROOT_BITS = 2**11  # The coefficients of a polynomial in it, times the bits of the longest.
