"""Dispatching rules, and the simulations that apply them."""
