"""This package says what each page and figure shows, using the classes of ``document`` and
``drawing``.
"""
