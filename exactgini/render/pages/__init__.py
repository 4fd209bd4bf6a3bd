"""What each page and figure says, in the terms of ``document`` and ``drawing``."""
