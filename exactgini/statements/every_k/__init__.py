"""Statements for every number of groups, by the theorem "Two gaps decide".

A proof trusts ``formula``, ``linear``, ``places`` and ``checker``, and no search.
"""
