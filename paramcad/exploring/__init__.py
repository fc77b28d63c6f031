"""The search for the best drive that a design file allows."""
