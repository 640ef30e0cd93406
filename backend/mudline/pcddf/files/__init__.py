"""The files of PCDDF, the program of Cargill (1985), WES Technical Report D-85-4."""
