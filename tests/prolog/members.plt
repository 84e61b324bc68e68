:- use_module('../../prolog/core/nodes', [is_same_node/2]).
:- use_module('../../prolog/values/agenda').
:- use_module('../../prolog/values/members').

constants(Names, Constants) :-
    findall(constant(symbol(Name), _), member(Name, Names), Constants).

:- begin_tests(members).

test(two_sets_that_meet_leave_a_choice, Constraint = same_members(set, [_])) :-
    start_agenda,
    new_collection(set, [_], here, One),
    new_collection(set, [_], here, Other),
    One = Other,
    queued(choices, [pending(_, _, Constraint, here, _)]).

test(a_constraint_follows_its_value_through_unification, nondet) :-
    start_agenda,
    post(tests, X, waiting, here),
    X = list([], _),
    pending_on(X, pending(_, _, waiting, _, _)).

test(equal_members_of_a_bag_pair_off_in_one_way, Ways == 1) :-
    constants([a, a, a, a], Members),
    length(Open, 4),
    aggregate_all(count, pair_members(bag, Open, Members), Ways).

test(members_of_a_set_may_coincide, all(X == [symbol(a)])) :-
    constants([a], Members),
    pair_members(set, [First, Second], Members),
    is_same_node(First, Second),
    First = constant(X, _).

test(one_member_is_not_two, fail) :-
    constants([a, b], Members),
    pair_members(set, [_], Members).

test(a_merged_list_splits_in_every_way, all(Length == [0, 1, 2])) :-
    constants([a, b], Members),
    split_list([Front, _], Members),
    collection_members(Front, list, Own),
    length(Own, Length).

:- end_tests(members).
