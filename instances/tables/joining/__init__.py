"""Joins recognised tables by their keys into an instance."""
