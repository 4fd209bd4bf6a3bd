"""Cut a grid into tables by following a reading. This step guesses nothing."""
