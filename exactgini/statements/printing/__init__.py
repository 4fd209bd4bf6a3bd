"""This package puts statements and their certificates into words and formulas.

No proof rests on this code.
"""
