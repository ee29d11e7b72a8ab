"""The genetic algorithms of two papers: on diversity, and on the UV-structure hypothesis."""
