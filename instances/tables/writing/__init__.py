"""Writes instances, a template and mappings in the form that the reader takes."""
