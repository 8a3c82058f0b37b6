"""The user dictionary: its file, and how its entries override the model."""
