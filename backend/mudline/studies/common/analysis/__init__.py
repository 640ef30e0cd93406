"""The companion analyses, after Cargill (1983), Malkoç (1985) and Koppula (1970).

Each has a package in which `documents` holds its input and result, `calculation.calculate` turns
one into the other, and `from_site.from_site` fills the input from a scenario. Only `documents`
is light enough for the API process to import at its start.
"""
