"""Read what a caller passes: numbers, containers and labels, from Python and other libraries.

Nothing here knows of groups. Each reader hands on a plain record, with the values as given. Read
`table.py` first, and then `readers/`.

- Numbers. `exact_numbers.py` converts one, and `float_arrays.py` a whole array. `operands.py` lets
  them meet our elements in an operator, and `look_alikes.py` warns of one that may carry a unit.
  `randomness.py` draws them from the caller's generator.
- Containers. `sequences.py`, `arrays.py` and `frames.py` each unpack one family of them.
  `labels.py` and `table.py` hold what comes out.
- `slips/` recognises the usual slips in a table that came from a file.
- `readers/` uses all of these to read one argument: a matrix, a graph, a column or a polygon.

A function named `check_…` or `refuse_…` raises `InputError` if it finds its fault. One named
`warn_of_…` issues an `InputWarning`, and the reading goes on. An argument `what` is a phrase that
names the input in such a message.
"""
