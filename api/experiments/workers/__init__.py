"""The processes and clusters on which runs are made."""
