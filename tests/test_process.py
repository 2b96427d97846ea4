"""The process is the user's: the library leaves sympy and the import system as it found them."""

import sympy
from sympy import exp, sqrt
from sympy.abc import x
from sympy.core.cache import cacheit, clear_cache
from sympy.integrals import manualintegrate as by_hand

from ordgroups import Segment, allocate
from tests.oracles import run_python


def test_sympy_integrates_a_formula_after_an_allocation_cut_off_its_search():
    f = x**2 * sqrt(1 + exp(x**3))
    clear_cache()
    allocate(Segment(f, (x, 0, 1)), [0, 1], ["1/2", "1/2"])
    assert by_hand._integral_cache == {}
    antiderivative = by_hand.manualintegrate(f, x)
    assert not antiderivative.has(sympy.Integral)
    assert abs((antiderivative.diff(x) - f).subs(x, 1).n()) < 1e-12


def test_allocation_keeps_sympys_cache():
    remembered = cacheit(lambda: object())
    first = remembered()
    assert allocate(Segment(exp(x), (x, 0, 1)), [0, 1], ["1/2", "1/2"]).is_exact
    assert remembered() is first


def test_import_hook_leaves_once_sympy_is_loaded_and_no_finder_is_skipped():
    program = """
import sys
asked = set()
class Finder:
    def find_spec(self, name, path=None, target=None):
        asked.add(name)
import gmpy2
sys.meta_path.insert(0, Finder())
import ordgroups, sympy
print([f for f in sys.meta_path if type(f).__module__.startswith("ordgroups")])
loaded = {m.__name__ for name, m in sys.modules.items() if name.startswith("sympy.")}
print(loaded - asked, repr(sympy.sympify(gmpy2.mpq(1, 3))))
"""
    assert run_python("-c", program) == "[]\nset() 1/3\n"
