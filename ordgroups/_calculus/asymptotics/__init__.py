"""Asymptotic series with proven remainders, for a singular point or an infinite tail.

Read them in this order:

- `growth_orders`: a scale of comparison functions, such as powers, logarithms and exponentials.
- `asymptotic_series`: sums and products of series in that scale, and their signs and integrals.
- `endpoint_expansion`: the series of a sympy expression at an endpoint of an interval.
"""
