:- use_module('../../prolog/core/store').
:- use_module('../../prolog/parser/limits').

start(Edges, Seconds) :-
    create_store(limits, _),
    select_store(limits),
    add_fact(rule_count, 2),
    add_fact(rule(1), first-phrasal),
    add_fact(rule(2), second-phrasal),
    start_limits(-(Edges, Seconds, 1000)).

% Rule 2 feeds itself, and rule 1 takes each of its results.
chain_round(Length) :-
    Item is 2*Length,
    Daughter is Item-2,
    Other is Item+1,
    check_chain(Length, [Other-first(1, 0, Daughter), Item-first(2, 0, Daughter)]).

:- begin_tests(limits).

test(the_busiest_rule_is_blamed, throws(workbench(limit, [edges, first]))) :-
    start(3, 60),
    maplist(note_rule, [1, 1, 2]),
    spend_edges(3),
    spend_edges(1).

test(backtracking_gives_nothing_back, throws(workbench(limit, [edges, '']))) :-
    start(3, 60),
    forall(between(1, 4, _), spend_edges(1)).

test(time, throws(workbench(limit, [time, '']))) :-
    start(3, 0),
    check_time.

test(a_chain_blames_the_rule_that_feeds_it, throws(workbench(limit, [chain, second]))) :-
    start(3, 60),
    numlist(0, 300, Lengths),
    maplist(chain_round, Lengths).

test(a_chain_that_ended_is_not_blamed, throws(workbench(limit, [edges, '']))) :-
    start(3, 60),
    numlist(0, 20, Lengths),
    maplist(chain_round, Lengths),
    chain_round(0),
    spend_edges(4).

test(a_constraint_blames_the_latest_rule, throws(workbench(limit, [constraint, second]))) :-
    start(3, 60),
    maplist(note_rule, [1, 1, 2]),
    within_limits(throw(workbench(endless_constraint, [0]))).

test(a_full_stack_is_the_memory_limit, throws(workbench(limit, [memory, '']))) :-
    start(3, 60),
    within_limits(throw(error(resource_error(memory), _))).

:- end_tests(limits).
