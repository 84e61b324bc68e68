"""A unification-grammar workbench: Python in front, SWI-Prolog inside."""
