"""Writers of documents and drawings. They know nothing of tables or results."""
