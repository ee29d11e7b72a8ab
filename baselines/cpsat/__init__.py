"""CP-SAT models of the three shops, and the ways in which they are run."""
