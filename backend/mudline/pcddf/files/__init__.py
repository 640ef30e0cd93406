"""The input and output files of PCDDF (Cargill 1985, Appendices A and C) and of PSDDF."""
