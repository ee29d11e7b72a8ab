"""General helpers: files, argument checks, exact numbers, wording and lazy exports."""
