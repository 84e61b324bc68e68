"""Text in TEI with its analyses: pointers from words, trees and alignments."""
