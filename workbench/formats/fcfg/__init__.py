"""The feature grammars of NLTK (`.fcfg`): their syntax, their meaning, and their `SEM` values."""
