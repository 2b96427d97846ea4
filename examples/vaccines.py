"""Share three vaccines among forty million people, who come in classes of equal response."""

from ordgroups import Population, allocate

million = 10**6
response = {"children": "0.9", "adults": "0.7", "seniors": "0.4"}
people = {"children": 8 * million, "adults": 24 * million, "seniors": 8 * million}
potency = {"A": "0.95", "B": "0.7", "C": "0.5"}
doses = {"A": 10 * million, "B": 20 * million, "C": 10 * million}

best = allocate(Population(response, counts=people), potency, doses)
best.verify()

for vaccine in potency:
    print(f"Vaccine {vaccine} goes to {best.parts[vaccine]}")
print("Overall effect:", best.score)
