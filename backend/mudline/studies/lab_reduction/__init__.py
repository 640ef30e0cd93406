"""Laboratory tests reduced to a material."""
