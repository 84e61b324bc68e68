"""The command line: a module for each command, each a thin call of the API."""
