"""Comparing profiles and rankings on test collections."""
