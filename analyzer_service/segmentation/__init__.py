"""Splitting compound nouns and restoring spaces. `training.segmentation` learns them."""
