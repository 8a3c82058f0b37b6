"""The checks of `bokhap status`."""
