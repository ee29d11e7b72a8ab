"""Holds anyone's heuristic against proven optima."""
