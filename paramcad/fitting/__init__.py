"""Packaging: the drive against the bay and the frame of its vehicle."""
