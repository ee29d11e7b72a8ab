"""Bounds and proofs for shops with any rules and any objective."""
