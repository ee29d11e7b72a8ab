"""The parts of an .xlsx file (ECMA-376, transitional and strict), read for their values alone."""
