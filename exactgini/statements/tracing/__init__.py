"""From a user's function to formulas."""
