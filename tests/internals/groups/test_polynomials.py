"""Q(ε) rests on FLINT's polynomials. They stay inside, and never get work that would abort them."""

import pytest

from ordgroups import ZZ, InputError, Lex, Subgroup
from ordgroups._support import limits


def test_too_large_a_matrix_of_generators_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "DENSE_CELLS", 3)
    with pytest.raises(InputError, match="limit"):
        Subgroup(Lex(ZZ, ZZ), [(1, 2), (3, 4)])((1, 2))
