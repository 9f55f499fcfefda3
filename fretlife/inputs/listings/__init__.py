"""Stresses as solvers print them. Each solver's listing is read by its own layout, and becomes a table."""
