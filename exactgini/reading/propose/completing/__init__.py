"""Steps that add to a block what stands beside it. Each gives one reading, or its alternatives."""
