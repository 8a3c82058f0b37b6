"""One file a command; the logic lives in the other packages."""
