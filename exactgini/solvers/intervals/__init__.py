"""Outer bounds, for tables whose entries lie in intervals."""
