"""What keeps a bound true when it is computed in doubles."""

# Such a bound gives up this share of its terms: well above the error of summing a million.
ROUNDING = 1e-9
