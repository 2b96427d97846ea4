"""Linearly ordered Abelian groups: what one is, and one file for each group that we supply.

Read `protocol.py` first. It is all that the algorithms ask of a group, and all that a user's own
group needs. Then read `reversed.py` or `lex.py`, which are short.

    integers, rationals, reals    ZZ, QQ and RR, over what they share in archimedean
    lex, hahn                     lexicographic products and Hahn series, over lexicographic_sum.
                                  The other hahn_ files have the element and its arithmetic
    lattice                       Z^n, ordered by real weights
    levi                          an order on Z^n modulo relations
    rational_functions            the field Q(ε), over rational_function_element
    reversed, subgroup, convex,   new groups from old. subgroup_base compares subgroups
    quotient
    custom                        a group from a user's own functions
    base                          the base classes `Group` and `Element`
    structure/                    mathematics and machinery that serve all the groups

Adding a group takes one new file here, and its export in `ordgroups/__init__.py`. Nothing else
needs to know its class. `tests/internals/groups/test_new_group.py` is a complete example.

1. Subclass `base.Element`. An element holds its `_group` and some immutable `_data`. Define
   `_plus`, `_minus` and `_less` on that data, and `__repr__`.
2. Subclass `base.Group`. Define `zero` and `__call__`, and `_arguments` if the constructor takes
   any. `__call__` returns the group's own elements as they are, converts what else it can exactly,
   and raises `InputError` for the rest. Matrices, decompositions, equality and pickling now work:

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
   >>> circuit_decomposition([[0, 5], [5, 0]], Money())[0].weight
   5¢

3. Override what you want of the methods below. Each is documented where it is defined. Its default
   raises a clear `InputError` or takes a slower way, and never guesses.

    For                          Define                         See
    check_laws, elements         _strategy                      structure/strategies.py
    archimedean_class, Subgroup, _components, and set           structure/components.py
      hahn_embedding, quotients    _has_real_components
      by a ConvexSubgroup
    quotients by a Subgroup      _count_classes and             structure/components.py
                                   _coefficient_generators
    archimedean_rank             _count_classes                 structure/components.py
    a / n                        _divide                        structure/components.py
    random matrices              _small_elements                structure/components.py
    faster decompositions        _integer_columns               structure/columns.py
    products of matrices         _multiplies_by                 base.py
    testing.groups()             _samples                       base.py
    source text of an element    Element._source, unless the    base.py
                                   group converts its `_data`

`check_laws` tests the axioms, and that `_components` agrees with the order and with addition.

A finitely generated group can subclass `structure.finitely_generated.FinitelyGenerated`, which
works out the rank, the division and the small elements from `_components` and a list of generators.
"""
