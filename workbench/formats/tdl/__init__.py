"""TDL, the notation of DELPH-IN grammars.

The reader is ours, and tests hold it to PyDelphin's. That one takes longer over the
lexicon of the ERG than the whole compilation should, stops at the first error, and refuses
the definitions without a supertype that LKB grammars have.
"""
