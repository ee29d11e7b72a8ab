"""Shops as tables. Reading goes through sources/, reshaping/, recognition/ and joining/."""
