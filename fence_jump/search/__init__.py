"""The online search: readings in, legs out."""
