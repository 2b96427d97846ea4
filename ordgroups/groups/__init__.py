"""Linearly ordered Abelian groups: what one is, the groups that we supply, and their theory.

Read `protocol.py` first. It is all that the algorithms ask of a group, and all that a user's own
group needs. Then read `reversed.py` or `lex.py`, which are short.

    numbers, lex, reversed    ZZ, QQ and RR; lexicographic products; the opposite order
    custom                    a group from a user's own functions
    series/                   Hahn series, and the field Q(ε)
    subgroups/                subgroups, quotients, lattices and Levi's orders
    theory/                   Archimedean classes, invariants, homomorphisms, Hahn's embedding
    base, elements            the base classes `Group` and `Element`, and the one coercion
    tuples                    the elements that are written as tuples
    conversion, inference     a value into a given group; the least group that holds some values
    components, layers        an element's coordinates in Hahn's embedding; a group's classes
    structure                 how to ask any group for those two
    euclid                    long division in any group
    columns, packing          elements as integers, on which the solvers run fast
    source_text, strategy_kit how a group writes itself as Python, and draws for Hypothesis

**To add a group,** write one new file here, and export it from `ordgroups/__init__.py`.
`tests/internals/groups/test_new_group.py` is a complete example.

1. Subclass `base.Group`. Define `zero` and `__call__`, and `_arguments` if the constructor takes
   any. `__call__` returns the group's own elements as they are, converts what else it can exactly,
   and raises `InputError` for the rest.
2. Subclass `elements.Element`. An element holds its `_group` and some immutable `_data`. Define
   `_plus`, `_minus` and `_less` on that data, and `__repr__`. It mixes with no number but 0. (Plain
   numbers can be the elements too, but then their own `/` may leave the group.) Matrices,
   decompositions, equality and pickling now work:

   >>> from ordgroups import ZZ, circuit_decomposition
   >>> from ordgroups.groups.base import Group
   >>> from ordgroups.groups.elements import Element
   >>> class Cents(Element):
   ...     def _plus(self, other): return self._data + other
   ...     def _minus(self, other): return self._data - other
   ...     def _less(self, first, second): return first < second
   ...     def __repr__(self): return f"{self._data}¢"
   >>> class Money(Group):
   ...     zero = property(lambda self: Cents(self, 0))
   ...     def __call__(self, x): return x if isinstance(x, Cents) else Cents(self, ZZ(x))
   ...     def _divide(self, a, n, cut): return None if a._data % n else Cents(self, a._data // n)
   >>> circuit_decomposition([[0, 5], [5, 0]], Money())[0].weight, Money()(6) / 3
   (5¢, 2¢)

3. Override what you want of these methods of `Group`, as `_divide` is above. Each is documented in
   `base.py`. Its default raises a clear `InputError` or takes a slower way, and never guesses.

    For                                          Define
    a / n, and rational multiples                _divide
    check_laws, elements                         _strategy, such as kit.integers.map(self)
    archimedean_class, Subgroup, quotients       _components, and set _has_real_components
    the invariants, basis, inclusion             _layers
    mixing with another group                    _join, and set _has_coercions
    random matrices                              _small_elements
    faster decompositions                        _integer_columns
    products of matrices                         _multiplies_by
    testing.groups()                             _samples

`check_laws` tests the axioms, and that `_components` agrees with the order and with addition.

Two subclasses of `Group` define most of these for you: `structure.DerivedGroup` for a group that is
made from another, and `subgroups.finitely_generated.FinitelyGenerated` for one with a list of
generators. What needs ratios of elements, as sampling does, is for `ZZ`, `QQ` and `RR` alone.
"""
