"""The operations that users call; each joins formats, compiler, engine and views."""
