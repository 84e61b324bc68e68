"""The formats of DELPH-IN around TDL: configurations, tokenizers, semantics and profiles."""
