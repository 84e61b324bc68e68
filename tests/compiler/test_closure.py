from hypothesis import given
from hypothesis import strategies as st

from workbench.compiler.closure import close_hierarchy, find_cycles


@st.composite
def partial_orders(draw):
    parents = {}
    for index in range(draw(st.integers(1, 14))):
        earlier = st.sampled_from(["top", *parents])
        parents[f"t{index}"] = draw(st.lists(earlier, min_size=1, max_size=4))
    return parents


def written_below(name, parents):
    children = [child for child, above in parents.items() if name in above]
    return {name}.union(*(written_below(child, parents) for child in children))


@given(partial_orders())
def test_closure_keeps_the_order_and_gives_every_pair_one_glb(parents):
    hierarchy = close_hierarchy(parents, "top")
    below = {name: set(hierarchy.descendants(name)) for name in hierarchy.names}
    written = {"top", *parents}
    for name in written:
        assert below[name] & written == written_below(name, parents)
    assert len({frozenset(types & written) for types in below.values()}) == len(below)
    for one in below:
        for other in below:
            glb = hierarchy.glb(one, other)
            assert (below[glb] if glb else set()) == below[one] & below[other]


def test_a_synthetic_type_is_shown_as_its_written_parents():
    hierarchy = close_hierarchy(
        {"pet": [], "hunter": [], "cat": ["pet", "hunter"], "dog": ["pet", "hunter"]}, "top"
    )
    glb = hierarchy.glb("pet", "hunter")
    assert sorted(hierarchy.children(glb)) == ["cat", "dog"]
    assert hierarchy.display_name(glb) == "pet & hunter"
    assert hierarchy.lub("cat", "dog") == glb


def test_every_cycle_is_found():
    cycles = find_cycles({"a": ["b"], "b": ["c"], "c": ["a"], "d": ["d"], "e": ["a"]})
    assert sorted(sorted(set(cycle)) for cycle in cycles) == [["a", "b", "c"], ["d"]]
