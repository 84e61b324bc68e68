:- use_module('../../prolog/values/scalars').

symbols(Names, or(Options)) :-
    findall(is(symbol(Name)), member(Name, Names), Options).

:- begin_tests(scalars).

test(unifying_two_domains_leaves_what_they_share, Constant == symbol(b)) :-
    symbols([a, b], One), restrict(One, X),
    symbols([b, c], Other), restrict(Other, Y),
    X = Y,
    X = constant(Constant, _).

test(a_negation_waits_for_the_value) :-
    restrict(not(is(symbol(a))), X),
    X \= constant(symbol(a), _),
    X \= constant(absent, _),
    X = list([], _).

test(no_integer_lies_between_two_neighbours, fail) :-
    restrict(numbers(open(1), open(2), 0), X),
    restrict(numbers(none, none, 1), X).

test(a_range_is_always_within_two_that_cover_it) :-
    restrict(numbers(closed(1), closed(5), 0), X),
    always(or([numbers(none, closed(3), 0), numbers(open(3), none, 0)]), X),
    \+ always(or([numbers(none, open(3), 0), numbers(open(3), none, 0)]), X).

test(a_string_can_contain_two_parts_but_not_lack_part_of_one) :-
    restrict(text(contains, ab), X),
    restrict(text(contains, c), X),
    \+ restrict(not(text(contains, a)), X).

test(nothing_is_known_of_a_plain_variable) :-
    possibly(absent, X),
    \+ always(any, X).

:- end_tests(scalars).
