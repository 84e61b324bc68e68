"""The commands of the shell. To add one, write a function with `@command` in one of these."""
