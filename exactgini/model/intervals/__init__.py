"""Tables whose figures are only known to lie in intervals, by rounding or by sampling."""
