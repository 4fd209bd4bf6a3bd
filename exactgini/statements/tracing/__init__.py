"""This package turns a user's function into formulas, by running it on stand-ins for a table's
values.
"""
