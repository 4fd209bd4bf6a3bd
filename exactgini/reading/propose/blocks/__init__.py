"""Finders of the figures that could make tables. Each yields lists of alternative blocks."""
