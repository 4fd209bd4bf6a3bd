"""From the cells of one table to a valid table of the model. Nothing here guesses."""
