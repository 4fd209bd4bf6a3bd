"""Results, their checkers and their witnesses. Nothing here imports a solver."""
