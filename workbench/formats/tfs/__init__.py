"""The TFS language of Zajac (1992): networks, queries and single terms."""
