"""One function per suite: it takes a Setup, and returns its tables and its claims."""
