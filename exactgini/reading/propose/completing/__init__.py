"""Complete a block of figures into a reading, by adding what stands beside the block."""
