"""Decides what each table and column is, and lists what only the user can decide."""
