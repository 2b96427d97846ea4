"""Lotteries that are built by hand: what `verify` accepts and refuses, and the odds of `sample`."""

import random
from collections import Counter

import pytest

from ordgroups import QQ, ZZ, Lex, Matrix, QuotaDecomposition, QuotaTerm, VerificationError
from ordgroups.decompositions.quotas.bihierarchy import Quota
from ordgroups.decompositions.quotas.lottery_verifier import LotteryRules
from tests.decompositions.test_verifiers import Coins, Purse

HALF, HAIR = QQ("1/2"), QQ("1e-40")
PAIRS = Lex(ZZ, ZZ)


def lottery(rows, terms, residual=None, *, group=QQ, unit=1, quotas=(), tol=None, precision=None):
    """A claimed lottery. The quotas are lists of cells, and are named "quota 0" and so on."""
    matrix = Matrix(rows, group)
    return QuotaDecomposition(
        matrix,
        [QuotaTerm((group(weight), Matrix(counts))) for weight, counts in terms],
        matrix - matrix if residual is None else Matrix(residual, group),
        LotteryRules(
            group(unit),
            [Quota(f"quota {k}", frozenset(cells)) for k, cells in enumerate(quotas)],
            group.zero if tol is None else group(tol),
            precision,
        ),
    )


def refused(fault):
    return pytest.raises(VerificationError, match=fault)


def even_odds(*outcomes, **rules):
    """The lottery with equal weights on these outcomes, claimed for the table of their mean."""
    weight = QQ(1) / len(outcomes)
    mean = [[weight * sum(cell) for cell in zip(*row)] for row in zip(*outcomes)]
    return lottery(mean, [(weight, counts) for counts in outcomes], **rules)


def test_weights_with_unlike_denominators_are_accepted():
    terms = [("1/2", [[3, 0, 1]]), ("3/10", [[2, 1, 1]]), ("1/5", [[2, 0, 2]])]
    assert lottery([["5/2", "3/10", "6/5"]], terms).verify() is True


def test_entries_are_counted_in_units():
    assert lottery([[12, 3]], [(3, [[2, 1]]), (2, [[3, 0]])], group=ZZ, unit=5).verify()


def test_infinitesimal_weight_is_accepted():
    terms = [((1, -1), [[1, 0], [0, 0]]), ((0, 1), [[0, 1], [0, 0]])]
    rows, quotas = [[(1, -1), (0, 1)], [(0, 0), (0, 0)]], [[(0, 0)], [(1, 1)]]
    assert lottery(rows, terms, group=PAIRS, unit=(1, 0), quotas=quotas).verify()


def test_lottery_needs_no_sum_of_an_element_and_a_number():
    terms = [(2, [[1, 0]]), (1, [[0, 1]])]
    rows, quotas = [[Coins(2), Coins(1)]], [[(0, 0)]]
    assert lottery(rows, terms, group=Purse(), unit=3, quotas=quotas).verify()


@pytest.mark.parametrize(
    ("terms", "fault"),
    [
        ([(HALF, [[1, 0]]), (HALF, [[0, 1]]), (0, [[1, 0]])], "not positive"),
        ([(1, [[1, 0]]), (HALF, [[0, 1]]), (-HALF, [[1, 0]])], "not positive"),
        ([(HALF + HAIR, [[1, 0]]), (HALF, [[0, 1]])], "add up to 1"),
        ([(HALF, [[1, 0]]), (HALF - HAIR, [[0, 1]])], "add up to 1"),
        ([], "add up to 1"),
        ([(HALF, [[1, 0]]), ("1/6", [[0, 1]]), ("1/3", [[0, 1]])], "lighter"),
        ([(HALF, [[1, 0]]), (HALF, [[0, 1, 0]])], "Term 1 .*columns"),
        ([(HALF, [[1, 0]]), (HALF, [[0, 1], [0, 0]])], "Term 1 .*rows"),
        ([(HALF, [[1, 0]]), (HALF, {(0, "a"): 0, (0, "b"): 1})], "Term 1 .*columns"),
        ([(1, [[HALF, HALF]])], "Term 0 .*not whole"),
        ([("3/4", [[1, 0]]), ("1/4", [[0, 1]])], r"\(0, 0\)\D+3/4\D+1/2"),
    ],
)
def test_wrong_terms_for_a_fair_coin_are_rejected(terms, fault):
    with refused(fault):
        lottery([[HALF, HALF]], terms).verify()


def test_weight_outside_the_group_is_rejected():
    terms = [QuotaTerm((HALF, Matrix([[1]])))] * 2
    with refused("not in ZZ"):
        QuotaDecomposition(Matrix([[1]]), terms, Matrix([[0]]), LotteryRules(1, [], 0)).verify()


# In each of these, one sum is whole, and the outcomes miss it by exactly one unit.
@pytest.mark.parametrize(
    ("more", "fewer", "fault"),
    [
        ([[0, 0], [1, 1]], [[1, 0], [0, 0]], "row 1"),
        ([[0, 1], [0, 1]], [[1, 0], [0, 0]], "column 1"),
        ([[1, 0], [0, 1]], [[0, 0], [0, 0]], "total"),
    ],
)
def test_sum_that_is_missed_by_a_whole_unit_is_rejected(more, fewer, fault):
    with refused(rf"Term 0 .* 2 .*{fault}.* 1"):
        even_odds(more, fewer).verify()
    with refused(rf"Term 0 \D+0 .*{fault}\D+1"):
        even_odds(fewer, more).verify()


def test_quota_that_is_missed_by_a_whole_unit_is_rejected():
    outcomes = [[1, 0, 1, 0]], [[0, 1, 0, 1]], [[1, 1, 0, 0]], [[0, 0, 1, 1]]
    kept, broken = [(0, 0), (0, 3)], [(0, 0), (0, 1)]
    assert even_odds(*outcomes, quotas=[kept]).verify()
    with refused(r"Term 2 \D+2 .*quota 1"):
        even_odds(*outcomes, quotas=[kept, broken]).verify()


def test_sum_may_be_missed_by_a_hair_less_than_a_unit():
    assert lottery([[HAIR]], [(1 - HAIR, [[0]]), (HAIR, [[1]])]).verify()


@pytest.mark.parametrize(("usual", "rare"), [(3, 4), (4, 3)])
def test_sum_within_tol_of_whole_must_be_rounded_to_it(usual, rare):
    outcomes = [[[usual]]] * 3 + [[[rare]]]
    assert even_odds(*outcomes, tol=QQ("1/4") - HAIR).verify()
    with refused(rf"Term 3 \D+{rare} .*row 0"):
        even_odds(*outcomes, tol="1/4").verify()


def test_sum_at_a_half_may_go_either_way_under_any_tol():
    assert even_odds([[0]], [[1]], tol=HALF).verify()


@pytest.mark.parametrize(
    ("first", "second", "fault"),
    [
        ([[3, 1]], [[1, 3]], r"3 .*\(0, 0\)\D+2"),
        ([[1, 0, 1]], [[0, 2, 0]], r"2 .*\(0, 1\)\D+1"),
        ([[1, -1]], [[-1, 1]], r"1 .*\(0, 0\)\D+0"),
    ],
)
def test_cell_that_is_missed_by_a_whole_unit_is_rejected(first, second, fault):
    # Side by side with their mirror images, so that every row and column has the right sum.
    with refused(fault):
        even_odds(first + second, second + first).verify()


@pytest.mark.parametrize("filled", [0, 3])
def test_whole_cell_that_some_term_leaves_empty_is_rejected(filled):
    rows = [[1, HALF, HALF], [0, HALF, HALF]]
    right, wrong = [[1, 1, 0], [0, 0, 1]], [[0, 1, 1], [1, 0, 0]]
    terms = [("1/4", right)] * filled + [("1/4", wrong)] * (4 - filled)
    with refused(r"0 units .*\(0, 0\)"):
        lottery(rows, terms).verify()


def test_residual_where_the_matrix_has_nothing_is_rejected():
    with refused(r"\(0, 1\)"):
        lottery([[1, 0]], [(1, [[1, 0]])], [[0, HAIR]], tol="1/10").verify()


def biased_coin(bias, unit=1, **rules):
    """A lottery for two even chances that favours the first, and says so in its residual."""
    half = HALF * unit
    terms = [(half + bias, [[1, 0]]), (half - bias, [[0, 1]])]
    return lottery([[half, half]], terms, [[-bias, bias]], unit=unit, **rules)


def test_exact_lottery_has_no_residual():
    with refused(r"residual at \(0, 0\)"):
        biased_coin(HAIR).verify()


@pytest.mark.parametrize(("quotas", "sums"), [([], 6), ([[(0, 0)]], 7)])
def test_cell_may_move_by_tol_for_each_cell_and_sum(quotas, sums):
    # Two cells, a row, two columns and the total make six.
    tol = QQ("1/100")
    assert biased_coin(sums * tol, tol=tol, quotas=quotas).verify()
    with refused(r"residual at \(0, 0\)"):
        biased_coin(sums * tol + HAIR, tol=tol, quotas=quotas).verify()


@pytest.mark.parametrize(("precision", "rounding"), [(11, 2**8), (24, 2**21), (53, 2**43)])
def test_float_may_move_by_its_rounding_and_a_thousandth(precision, rounding):
    entry, unit = QQ(5), 10
    most = entry / rounding + entry / 999 + QQ(unit) / 2**42
    assert biased_coin(most, unit, precision=precision).verify()
    with refused(r"residual at \(0, 0\)"):
        biased_coin(most + HAIR, unit, precision=precision, tol=1).verify()


def test_negative_speck_may_stay_whole_in_the_residual():
    assert lottery([[1, -HAIR]], [(1, [[1, 0]])], [[0, -HAIR]]).verify()


def test_negative_speck_may_not_move_otherwise():
    terms = [(1 - 2 * HAIR, [[0]]), (2 * HAIR, [[-1]])]
    with refused("residual"):
        lottery([[-HAIR]], terms, [[HAIR]]).verify()


def test_positive_chance_may_not_vanish_into_the_residual():
    with refused("residual"):
        lottery([[HAIR]], [(1, [[0]])], [[HAIR]]).verify()


def test_odds_over_lex_are_those_of_the_leading_coordinates():
    weights = [(4, 1), (3, -7), (2, 5), (1, 0), (0, 1)]
    terms = [(weight, [[int(j == k) for j in range(5)]]) for k, weight in enumerate(weights)]
    d, rng = lottery([weights], terms, group=PAIRS, unit=(10, 0)), random.Random(0)
    drawn = Counter(tuple(d.sample(rng).weight) for _ in range(1000))
    # Each count is within four standard deviations of its binomial mean.
    for weight in weights:
        p = weight[0] / 10
        assert abs(drawn[weight] - 1000 * p) <= 4 * (1000 * p * (1 - p)) ** 0.5
