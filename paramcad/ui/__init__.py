"""The page that `paramcad ui` serves."""
