"""Changes the definition of an index or a template so that it uses bokhap, and says what that changes."""
