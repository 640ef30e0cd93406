"""The files of PSDDF, as far as its samples show them. What they do not confirm is said."""
