"""Runs a heuristic that is a program of its own, in any language."""
