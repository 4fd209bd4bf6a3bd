"""This package writes documents and drawings in each output format, knowing nothing of tables or
results.
"""
