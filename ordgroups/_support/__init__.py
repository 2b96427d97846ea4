"""Small tools that every other package uses. None of them knows of groups.

- `limits`: the size limits, which turn runaway input into a quick error. Read it first.
- `text`: short plain text for every `repr` and message, and the options that abridge it.
- `progress`: progress bars.
- `frozen`: a base class for immutable objects, and a read-only dict.
- `lazy`: other libraries, imported on first use.
- `gmp`: gmpy2's number types, and a way to compute that ignores the caller's gmpy2 settings.
- `sympy_converters`: keeps those types exact when sympy converts them.
- `sympy_nodes`: recognises sympy expressions, and walks through them.
- `squaring`: powers by repeated squaring, and multiples by repeated doubling.
- `three_valued`: logic for questions that may be undecided.
"""
