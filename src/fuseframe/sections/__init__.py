"""Catalogues, built-up shapes and steel grades."""
