"""Prove a claim for every linearly ordered Abelian group at once, by symbolic execution.

The claim is a Python function that adds, subtracts and compares its arguments. `prove` calls it on
symbols x₁, …, xₙ. Each value that it computes is then a *linear form* c₁x₁ + … + cₙxₙ with integer
coefficients, and each comparison asks whether such a form is positive. Where both answers are
possible, the function is run with each. The answers of one run are its *path condition*: a system
of inequalities, each `form > 0` or `form ≥ 0`.

Why this is a proof. By Motzkin's transposition theorem, the version of Farkas's lemma that allows
strict inequalities, exactly one of the following holds for such a system.

(a) It has a rational solution. The system is homogeneous, so a multiple of that is in integers.
(b) Some positive integer multiples of its inequalities, at least one of them strict, add up to
    0 > 0. Those multiples are a *Farkas certificate*.

In any ordered group a sum of nonnegative elements is nonnegative, and positive if one of them is.
So under (b) the system has no solution in any ordered group, Archimedean or not. An answer is left
untried only if it has a certificate. Therefore any elements of any ordered group take the function
along one of the paths that were run. If it returned `True` on each path that the hypothesis
`given` allows, the claim holds for them all. If it returned `False` on one, (a) gives a
counterexample in integers. ∎

Maxima. Python's `max` compares, and so forks. But in `prove`, `maximum(f₁, …, fₖ)` is a new unknown
m, which later forms may mention. So are `|f| = max(f, −f)` and `min(f, g) = −max(−f, −g)`. The fᵢ
have only symbols and earlier unknowns, so any elements of any ordered group give m a value. There
m ≥ fᵢ for all i, and m ≤ fᵢ for some i. In place of one certificate, an untried answer then has a
*refutation*: a proof by cases on the first such i, whose cases end in certificates. It may prove
an inequality on the way, by refuting its negation, and then use it. A refutation splits only the
maxima that it needs. If none exists, then with all of them split some case falls under (a), and its
solution gives each m its true value. So the argument stands.

Division. Each ordered group embeds in its divisible hull, the ordered group of fractions x/n. A
claim that divides is a claim about that hull. A form with fractions has the sign of a positive
multiple without them, so the argument stands again. A multiple of a counterexample makes every
division exact.

The simplex method decides between (a) and (b), in exact integer arithmetic. It pivots by Bland's
least-index rule, so it cannot cycle. `verify()` need not trust it: it adds the certificates up,
checks the definitions and the splits, and runs the claim again to see that they are its own.

The argument assumes that the function sees its arguments only through the group's operations.
`guards` and `counterexamples` look for breaches of that, but can miss one. It also needs the paths
to be finitely many. Where they are too many or endless, no proof is given.

Read `proving` first, which has `prove` and `cases`. Then:

- `cases_and_verdicts`: what they return. `extrema`: `maximum` and `minimum`.
- `user_function`: how the function is called.
- `symbols`: what it is called on. `form_cache` makes their arithmetic quick.
- `guards`: what is refused or warned of, because it would spoil the proof.
- `execution_tree`: the record of a proof, which `solver/` builds and `writing/` prints.
- `proof_checker`: checks that record, independently of the solver.
- `counterexamples`: runs the claim on integers.
- `sentences/`: `exists`, `forall` and `prove(…, over=G)`. Only that needs an optional library, z3.

References: J. C. King (1976), "Symbolic execution and program testing". A. Ben-Israel (2000),
"Motzkin's transposition theorem, and the related theorems of Farkas, Gordan and Stiemke".
"""

from ordgroups.symbolic.cases_and_verdicts import Case, Cases, Verdict
from ordgroups.symbolic.extrema import maximum, minimum
from ordgroups.symbolic.proving import cases, prove
from ordgroups.symbolic.sentences.paths import exists, forall

__all__ = ["Case", "Cases", "Verdict", "cases", "exists", "forall", "maximum", "minimum", "prove"]
