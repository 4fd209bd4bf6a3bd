"""The one step that guesses."""
