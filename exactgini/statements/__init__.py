"""This package proves or refutes statements that users write about grouped income tables.

A user's function is turned into a formula. A search looks for a certificate (a proof that can be
checked mechanically) or a counterexample, a checker tests the certificate, and the outcome is
reported as a verdict.
"""
