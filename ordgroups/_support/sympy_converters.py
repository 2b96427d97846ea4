"""Keep gmpy2's integers and rationals exact when they meet sympy.

sympy converts `mpz` and `mpq` exactly only when it uses gmpy2 for its own integers and rationals,
which it calls its ground types. Otherwise, as when python-flint is installed, it turns them into
floats. The elements of `QQ` are `mpq`, so we add both types to sympy's table of converters.

sympy is slow to import, so we do not import it for this. An import hook adds the converters when
someone else does.
"""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING

import gmpy2

from ordgroups._support.gmp import mpq

if TYPE_CHECKING:
    import sympy


def keep_rationals_exact_in_sympy() -> None:
    """Add the converters now if sympy is loaded, and otherwise while it loads."""
    if not _add_converters():
        sys.meta_path.insert(0, _ImportWatcher())


def _add_converters() -> bool:
    """Add the converters to sympy's table, and return `False` if that table is not loaded yet.

    A converter that the user has already registered is kept.
    """
    table = getattr(sys.modules.get("sympy.core.sympify"), "converter", None)
    if table is None:
        return False
    for kind in (gmpy2.mpz, gmpy2.mpq):
        table.setdefault(kind, _to_sympy)
    return True


def _to_sympy(q: int | mpq) -> sympy.Rational:
    """Convert an `mpz` or an `mpq` exactly. Only sympy calls this, so it is loaded by then."""
    rational: sympy.Rational = sys.modules["sympy"].Rational(int(q.numerator), int(q.denominator))
    return rational


class _ImportWatcher:
    """An import hook that tries to add the converters each time a submodule of sympy is imported.

    It is a finder that finds nothing, so the import itself goes on as usual. Once it succeeds, it
    replaces `sys.meta_path` by a list without itself. If it changed the list in place, an import
    that is going through it would skip the next finder.
    """

    def find_spec(self, name: str, path: object = None, target: object = None) -> None:
        if name.startswith("sympy.") and _add_converters():
            sys.meta_path = [finder for finder in sys.meta_path if finder is not self]
