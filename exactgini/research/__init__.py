"""The refuted rules, the paper's theorems, and the audit of its numbers."""
