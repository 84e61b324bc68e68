"""Which types introduce each feature, and what its values must at least be."""

from collections.abc import Mapping

from workbench.model.grammar import Definition, Description, Equation
from workbench.model.hierarchy import Hierarchy


def find_introducers(types: Mapping[str, Definition], hierarchy: Hierarchy) -> dict[str, list[str]]:
    """For each feature, the most general types whose definitions have it at their top level."""
    introducers: dict[str, list[str]] = {}
    for name in hierarchy.names[1:]:
        if name in types:
            for feature in dict.fromkeys(path[0] for path, _, _ in types[name].description if path):
                known = introducers.setdefault(feature, [])
                if not any(hierarchy.subsumes(other, name) for other in known):
                    known.append(name)
    return introducers


def find_untyped_introducers(descriptions: list[Description], top: str) -> dict[str, list[str]]:
    """For each feature, the types that it is written with anywhere."""
    introducers: dict[str, dict[str, None]] = {}
    for description in descriptions:
        types = {path: name for path, kind, name in description if kind == "type" and name != top}
        for path, _, _ in description:
            for length in range(len(path), 0, -1):
                bearer = types.get(path[: length - 1])
                known = introducers.setdefault(path[length - 1], {})
                if bearer is not None:
                    known[bearer] = None
                    break
    return {feature: list(types) for feature, types in introducers.items() if types}


def find_value_types(
    types: Mapping[str, Definition], introducers: Mapping[str, list[str]], hierarchy: Hierarchy
) -> dict[str, str]:
    """The type that each feature's introducer gives its value."""
    value_types = {}
    for feature, names in introducers.items():
        value_type = hierarchy.top
        for path, kind, name in types[names[0]].description if len(names) == 1 else ():
            if path == (feature,) and kind == "type":
                value_type = hierarchy.glb(value_type, name) or value_type
        value_types[feature] = value_type
    return value_types


def own_constraint(
    definition: Definition, value_types: Mapping[str, str], hierarchy: Hierarchy
) -> Description:
    """What a type's definition says beyond its supertypes and its features' value types."""

    def is_implied(equation: Equation) -> bool:
        path, kind, name = equation
        if kind != "type" or len(path) > 1:
            return False
        return not path or hierarchy.subsumes(name, value_types[path[0]])

    return tuple(equation for equation in definition.description if not is_implied(equation))
