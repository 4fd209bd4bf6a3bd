"""All that a proof of a statement asks you to trust. Nothing here imports the search.

Read ``formula``, ``table``, ``facts``, ``algebra`` and ``checker``, in that order.
"""
