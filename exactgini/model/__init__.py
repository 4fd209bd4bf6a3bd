"""Valid, immutable tables, and each formula of the paper, once."""
