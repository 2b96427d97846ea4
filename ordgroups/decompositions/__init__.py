"""Circuit and Birkhoff decompositions, their results, and independent verifiers."""
