"""What the texts of a file say: numbers, headers, labels and the names of groups."""
