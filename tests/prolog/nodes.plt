:- use_module('../../prolog/core/signature').
:- use_module('../../prolog/core/nodes').
:- use_module('../../prolog/core/descriptions').
:- use_module(small_signature).

glb_name(Name1, Name2, Name) :-
    maplist(type_number, [Name1, Name2], [Type1, Type2]),
    glb(Type1, Type2, Type),
    type_number(Name, Type).

:- begin_tests(signature).

test(glbs, all(Glb == [both, x, cons])) :-
    small_signature,
    member(One-Other, [left-right, value-x, x-y, sign-list, cons-top]),
    glb_name(One, Other, Glb).

test(a_string_lies_under_the_string_type_alone, all(Name == [top, string])) :-
    small_signature,
    type_number(Name, Type),
    type_subsumes(Type, word).

test(a_deleted_feature_has_no_lean_slot, all(View == [full])) :-
    small_signature,
    type_number(both, Type),
    member(View, [full, lean]),
    feature_slot(View, Type, 'ARGS', _).

:- end_tests(signature).

:- begin_tests(nodes).

test(a_glb_brings_its_constraint, all(Value == [x, x])) :-
    small_signature,
    described([[]:left, ['A']:x], Left),
    described([[]:right], Right),
    ( unify(Left, Right) ; unify(Right, Left) ),
    type_at(['B'], Right, Value).

test(the_constraint_of_a_glb_can_fail, fail) :-
    small_signature,
    described([[]:left, ['A']:x], Left),
    described([[]:right, ['B']:y], Right),
    unify(Left, Right).

test(equal_nodes_are_one_only_once_unified) :-
    small_signature,
    maplist(described([[]:x]), [One, Other]),
    maplist(node_identity, [One, Other], [First, Second]),
    assertion(First \== Second),
    unify(One, Other),
    assertion(First == Second).

:- end_tests(nodes).

:- begin_tests(descriptions).

test(a_feature_implies_its_introducer, Name == cons) :-
    small_signature,
    described([['ARGS', 'FIRST']:x], Node),
    type_at(['ARGS'], Node, Name).

test(what_appropriateness_says_stays_unfilled) :-
    small_signature,
    described([['A']:value], Node),
    once(feature_value('A', Node, Value)),
    is_unfilled(Value).

test(a_tag_joins_the_value_types_of_unfilled_slots, fail) :-
    small_signature,
    described([['A']=t, ['ARGS']=t], _).

test(looking_narrows_no_type, fail) :-
    small_signature,
    described([[]:sign], Node),
    existing_value(['ARGS', 'FIRST'], Node, _).

:- end_tests(descriptions).
