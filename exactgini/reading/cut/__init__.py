"""Cutting a grid into tables. It follows a reading, and guesses nothing."""
