"""The stated limits."""

MAX_OPERATIONS = 1_000_000
MAX_MACHINES = 1_000_000
MAX_WORKERS = 1024
MAX_OPTIONS = 5_000_000  # (machine, duration) pairs over all steps
MAX_SETUP_ENTRIES = 25_000_000  # over all distinct matrices: 200 MB, or 5,000 families in one

# CP-SAT reports objectives and bounds as doubles, which hold integers exactly up to here.
MAX_TICKS = 2**53
# With rules, the worst case is a loose estimate that only kernels need room for.
MAX_WORST_VALUE = 2**60
