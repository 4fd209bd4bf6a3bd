"""Find the blocks of figures that could make tables.

Each finder yields lists of alternatives, as readings that are not yet complete.
"""
