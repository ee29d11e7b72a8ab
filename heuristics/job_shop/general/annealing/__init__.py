"""Simulated annealing on a list of operations, whole or one window at a time."""
