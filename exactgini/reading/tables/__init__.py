"""Build a valid table of the model from the cells of one table. This step guesses nothing."""
