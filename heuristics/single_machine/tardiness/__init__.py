"""The steps of the search for weighted tardiness on one machine."""
