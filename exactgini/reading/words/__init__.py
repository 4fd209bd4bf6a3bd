"""Interpret the texts of a file: numbers, headers, labels and the names of groups."""
