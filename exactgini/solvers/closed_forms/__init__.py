"""Bounds for tables with free symbols, as formulas with cases."""
