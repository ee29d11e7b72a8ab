"""Searches over one job order, for flow shops and single machines with any rule and objective."""
