"""Brings other layouts of a table into the usual one: one row per operation."""
