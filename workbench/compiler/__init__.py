"""From the model to what Prolog runs: glb closure, appropriateness and term layout."""
