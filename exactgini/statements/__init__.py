"""Users' own statements: function, formula, certificate, check, verdict."""
