"""Schedules to anneal from: a fitted rule, a beam search with prices, and lists of whole jobs."""
