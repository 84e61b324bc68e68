"""The encodings before TEI P5: P4, the ISO committee draft, and P1 in SGML."""
