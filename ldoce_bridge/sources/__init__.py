"""Readers of other people's dictionary formats."""
