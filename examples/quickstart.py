"""Both decompositions and an allocation."""

from ordgroups import allocate, birkhoff_decomposition, circuit_decomposition

flows = [[1, 2, 0], [0, 0, 2], [2, 0, 0]]
circuits = circuit_decomposition(flows)
print("Circuits:    ", circuits)

chances = [[0.5, 0.3, 0.2], [0.2, 0.5, 0.3], [0.3, 0.2, 0.5]]
permutations = birkhoff_decomposition(chances)
print("Permutations:", permutations)

# The same function works over any ordered group. Here (0, 1) is infinitesimal beside (1, -1000).
tiny, large = (0, 1), (1, -1000)
print("Over Lex:    ", birkhoff_decomposition([[tiny, large], [large, tiny]]))

responsiveness = {"north": 4, "east": 1, "south": 9, "west": 6}
best = allocate(responsiveness, {"none": 0, "full": 2}, {"none": 1, "full": 3})
print("Allocation:  ", best.parts, "scores", best.score)

print("Verified:    ", circuits.verify() and permutations.verify() and best.verify())
