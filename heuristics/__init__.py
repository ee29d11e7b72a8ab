"""Searches that find schedules: one folder per shop, one module per method."""
