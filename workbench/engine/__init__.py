"""The only code that talks to Prolog."""
