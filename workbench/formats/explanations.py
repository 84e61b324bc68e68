"""An explanation as one line of JSON."""

import json
from typing import Any

from workbench.formats.delphin.udf import write_derivation
from workbench.model.explanations import (
    Attempt,
    Clash,
    Constituent,
    Explanation,
    Mention,
    TracedValue,
)


def write_explanation(explanation: Explanation) -> str:
    record = {
        "input": explanation.text,
        "readings": explanation.readings,
        "error": explanation.error,
        "unknown_words": [vars(word) for word in explanation.unknown_words],
        "blocked_words": [
            vars(word) | {"attempts": [*map(_attempt, word.attempts)]}
            for word in explanation.blocked_words
        ],
        "constituents": [[*map(_constituent, edges)] for edges in explanation.constituents],
        "near_misses": [
            {
                "attempts": [*map(_attempt, miss.attempts)],
                "derivation": write_derivation(miss.derivation),
            }
            for miss in explanation.near_misses
        ],
        "exhaustive": explanation.is_exhaustive,
    }
    return json.dumps(record, ensure_ascii=False) + "\n"


def _attempt(attempt: Attempt) -> dict[str, Any]:
    return {
        "rule": _mention(attempt.rule),
        "daughters": [*map(_constituent, attempt.daughters)],
        "clashes": [*map(_clash, attempt.clashes)],
    }


def _constituent(constituent: Constituent) -> dict[str, Any]:
    return vars(constituent)


def _clash(clash: Clash) -> dict[str, Any]:
    return {
        "daughter": clash.daughter,
        "path": clash.path,
        "wanted": None if clash.is_cycle else _value(clash.wanted),
        "found": _value(clash.found),
    }


def _value(value: TracedValue) -> dict[str, Any]:
    origins = [
        _mention(origin.definition)
        | {"path": origin.path, "via": [*map(_mention, origin.via)], "words": origin.words}
        for origin in value.origins
    ]
    return {"value": value.text, "origins": origins}


def _mention(mention: Mention) -> dict[str, Any]:
    file, line, _ = mention.source or (None, None, None)
    return {"name": mention.name, "role": mention.role, "file": file, "line": line}
