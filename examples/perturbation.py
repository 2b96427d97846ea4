"""Follow a Birkhoff decomposition under an infinitesimal perturbation.

A random walk has four states, in two rooms: {0, 1} and {2, 3}. At ε = 0 it never leaves its room.
For ε > 0 it sometimes does. With ε infinitesimal, one exact calculation says what happens for every
ε that is small enough.
"""

from fractions import Fraction

from ordgroups import QQ, Hahn, RationalFunctions, birkhoff_decomposition

half, third = Fraction(1, 2), Fraction(1, 3)
small = Fraction(1, 1000)


def transitions(e):
    """Return the walk's doubly stochastic matrix. Here e may be a number or an infinitesimal."""
    return [
        [2 * third - e, third, e, 0],
        [third, 2 * third - e**2, 0, e**2],
        [e**2, e**2, half - e, half + e - 2 * e**2],
        [e - e**2, 0, half, half - e + e**2],
    ]


# A decomposition only subtracts and compares, so its weights are polynomials in ε, like the
# entries. A weight's valuation is its lowest power of ε, and its standard part is its limit.
T = transitions(Hahn(QQ, symbol="eps").gen)
terms = birkhoff_decomposition(T)
terms.verify()

print("permutation  valuation  standard part  weight")
for weight, p in terms:
    print(f"{p!s:12} {weight.leading_index:<10} {weight.standard_part!s:14} {weight}")

# Taking standard parts keeps sums and signs, so it leaves a decomposition of the matrix at ε = 0.
states = range(4)
limit = [[sum(w.standard_part for w, p in terms if p[i] == j) for j in states] for i in states]
print("\nThe standard parts decompose the matrix at eps = 0:", limit == transitions(0))

# Positive weights cannot cancel, so a move is as likely, in order of magnitude, as the likeliest
# permutation that makes it. That holds for every decomposition, and not just for this one.
for i, j in [(0, 2), (1, 3)]:
    valuations = sorted(w.leading_index for w, p in terms if p[i] == j)
    print(f"The move {i}->{j} has probability {T[i][j]}, from weights of valuations {valuations}.")

# The solver made finitely many comparisons. Each comes out the same for a small enough number.
substituted = [(sum(c * small**k for k, c in w.items()), p) for w, p in terms]
direct = [(w, p) for w, p in birkhoff_decomposition(transitions(small))]
print(f"Putting eps = {small} gives the decomposition of that matrix:", substituted == direct)


def time_to_leave(e):
    """Return the mean number of steps that the walk needs to leave its room from state 0.

    The times from states 0 and 1 satisfy s = 1 + a·s + b·t and t = 1 + c·s + d·t.
    """
    (a, b, _, _), (c, d, _, _), _, _ = transitions(e)
    return (1 - d + b) / ((1 - a) * (1 - d) - b * c)


# That needs a division, and its series never ends. So it is done in the field Q(ε).
time = time_to_leave(RationalFunctions("eps").gen)
print(f"\nThe mean time to leave the room is {time}.")
print(f"Its valuation is {time.leading_index}, and its series begins {time.truncate(2)}.")

estimate = sum(time.coefficient(k) * small**k for k in range(time.leading_index, 2))
print(f"At eps = {small} those terms give {float(estimate):.6f},", end=" ")
print(f"and the true time is {float(time_to_leave(small)):.6f}.")
