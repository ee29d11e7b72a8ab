"""The landscape of an instance without rules, on the fast kernels of the textbook problem."""
