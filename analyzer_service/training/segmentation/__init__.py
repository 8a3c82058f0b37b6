"""Learns the splitters and spacers."""
