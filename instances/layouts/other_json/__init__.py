"""The JSON of other programs, which spell the same few things in many ways."""
