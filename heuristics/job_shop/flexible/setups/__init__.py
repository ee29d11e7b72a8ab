"""The steps of the flexible tabu search that differ where machines have setups."""
