"""Read what a caller passes: numbers, containers and labels, from Python and other libraries.

Nothing here knows of groups. Each reader hands on a plain record, with the values as given.

- A matrix becomes a `Table`. Read `table.py` first, and then `matrices.py`, which picks the reader
  for each container: `arrays.py`, `frames.py` or `graphs.py`. `edges.py` reads edge lists.
- A column or a raster of values is read by `labelled_values.py`, and matched to another by
  `pairing.py`.
- One number is converted by `exact_numbers.py`, and an array of floats by `float_arrays.py`.
- `look_alikes.py` warns of a number or an array that may carry a unit or the like.
- `label_checks.py`, `totals.py`, `misread_files.py` and `entry_errors.py` recognise the usual
  slips in a table that came from a file.

A function named `check_…` or `refuse_…` raises `InputError` if it finds its fault. One named
`warn_of_…` issues an `InputWarning`, and the reading goes on. An argument `what` is a phrase that
names the input in such a message.
"""
