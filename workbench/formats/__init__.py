"""A reader or writer for each notation, to and from the model."""
