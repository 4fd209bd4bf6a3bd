"""The checker of certificates. Nothing here imports the search.

It shows that a formula holds. That the formula is what the user's function says rests on
``tracing`` and ``stating``, which it does not see. Read ``formula``, ``table``, ``facts``,
``algebra`` and ``checker``, in that order.
"""
