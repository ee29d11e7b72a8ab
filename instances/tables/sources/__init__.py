"""Finds the tables in text, workbooks, folders and DataFrames."""
