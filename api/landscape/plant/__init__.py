"""The landscape of an instance with any rules and any objective."""
