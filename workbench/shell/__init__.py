"""The interactive shell: a thin front on the API."""
