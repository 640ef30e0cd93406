"""The hand check of Cargill (1983), WES Technical Report D-83-1."""
