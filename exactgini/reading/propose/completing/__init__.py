"""Steps that add to a block what stands beside it."""
