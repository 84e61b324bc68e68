"""What every notation means: values, types, grammars and parses. Knows no files and no Prolog."""
