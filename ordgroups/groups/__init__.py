"""Linearly ordered Abelian groups: the protocol, and one file for each group."""
