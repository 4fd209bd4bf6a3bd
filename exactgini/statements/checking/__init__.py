"""This package checks the certificates that prove statements, without importing any code of the
search.

The checker shows that a formula holds. Whether the formula says what the user's function says
depends on ``tracing`` and ``stating``, which the checker does not see. Read ``formula``, ``table``,
``facts``, ``algebra`` and ``checker``, in that order.
"""
