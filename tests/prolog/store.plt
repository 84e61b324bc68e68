:- use_module('../../prolog/core/store').

fresh(Key) :-
    create_store(Key, _),
    select_store(Key).

:- begin_tests(store).

test(a_fact_is_a_fresh_copy_that_keeps_sharing_and_attributes) :-
    fresh(one),
    put_attr(Shared, test, 1),
    add_fact(pair, Shared-Shared),
    fact(pair, First-Second),
    assertion(( First == Second, First \== Shared, get_attr(First, test, 1) )).

test(stores_are_separate, fail) :-
    fresh(one),
    add_fact(name, value),
    fresh(two),
    fact(name, _).

test(a_derived_value_is_made_once, Second == first) :-
    fresh(one),
    derived(name, First, First = first),
    derived(name, Second, Second = second).

test(a_failure_is_not_remembered, Value == later) :-
    fresh(one),
    \+ derived(name, _, fail),
    derived(name, Value, Value = later).

test(an_image_has_the_facts_but_nothing_derived, Values == ['é', again]) :-
    fresh(one),
    add_fact(name, 'é'),
    derived(other, Old, Old = old),
    store_image(one, Image),
    fresh(two),
    restore_image(two, Image, _),
    fact(name, Value),
    derived(other, New, New = again),
    Values = [Value, New].

test(freeing_destroys_the_tables, fail) :-
    fresh(one),
    store_table(extra, Trie),
    free_store(one, _),
    is_trie(Trie).

:- end_tests(store).
