"""One solve in progress: its budget, its method, its threads and its best schedule."""
