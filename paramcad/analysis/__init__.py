"""Finite elements: a deck for each loaded part, and CalculiX run on it."""
