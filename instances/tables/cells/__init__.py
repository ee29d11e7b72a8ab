"""Columns of cells, and the numbers, times, dates and names in them."""
