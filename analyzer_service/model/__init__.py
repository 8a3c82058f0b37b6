"""The model folder: its format, and the one that ships."""
