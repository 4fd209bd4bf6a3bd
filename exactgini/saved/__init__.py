"""Result JSON, out and in. Opening a file proves its bounds again."""
