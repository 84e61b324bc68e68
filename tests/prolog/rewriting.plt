:- use_module('../../prolog/rewriting/rewriting').
:- use_module('../../prolog/core/store').
:- use_module('../../prolog/core/signature').
:- use_module('../../prolog/core/nodes').
:- use_module('../../prolog/rewriting/rewrite_conditions').
:- use_module('../../prolog/rewriting/rewrite_definitions').
:- use_module('../../prolog/rewriting/rewrite_subtypes').

% WORD[form: T, class: T], with CAT[form: cat, class: noun] and DOG[form: dog, class: noun].
type_number(word, 1).
type_number(cat, 2).
type_number(dog, 3).

entry(Type, Form, Type-[-(3, [0-Type, 1-Form, 2-noun], Arcs, [])]) :-
    Arcs = [-(0, form, 1), -(0, class, 2)].

install_words :-
    create_store(words, _),
    install_signature(words,
                      [-(0, [], [1], 0), -(1, [0], [2, 3], 0), -(1, [1], [], 0), -(1, [1], [], 0)],
                      [-(form, [1], 0), -(class, [1], 0)],
                      [[], [-(form, 1, 1), -(class, 2, 2)]], [], 0, _),
    maplist(entry, [2, 3], [cat, dog], Terms),
    Index = -([form], [], [cat-[0-2], dog-[1-3]]),
    install_terms(words, Terms, _),
    install_network(words, [-(1, [2, 3], [], [Index])], [], [], _),
    generalize_types(words, [1-[2, 3]], _).

word_term(Feature, Value, -(2, [1-Value], [-(0, Feature, 1)], [])).

word(Feature, Value, Node) :-
    select_store(words),
    word_term(Feature, Value, Term),
    build_term(Term, Node, []).

:- begin_tests(rewriting, [setup(install_words), cleanup(free_store(words, _))]).

test(a_type_is_inferred_from_a_feature, Type == Word) :-
    word(form, cat, Node),
    node_type(Node, Type),
    type_number(word, Word).

test(a_clash_is_thrown, throws(fault(node(0), [clash, [], 2, 3]))) :-
    select_store(words),
    build_term(-(1, [0-2, 0-3], [], []), _, _).

test(what_all_subtypes_share_is_no_information) :-
    word(class, noun, Node),
    \+ is_informative(Node).

test(what_tells_subtypes_apart_is_information) :-
    word(form, cat, Node),
    is_informative(Node).

test(an_index_finds_the_subtype, Subtypes == [Dog]) :-
    word(form, dog, Node),
    candidate_subtypes(1, Node, Subtypes),
    type_number(dog, Dog).

test(only_a_leaf_has_a_sole_rewrite, all(Name == [cat, dog])) :-
    select_store(words),
    type_number(Name, Type),
    sole_rewrite(Type, _).

test(a_search_reports_solutions_and_its_end, Events = [[solution, [[0], [[3|_]|_]]], [done]]) :-
    word_term(form, dog, Query),
    start_search(words, 1, Query, -(depth, [], false, 100, false), 10 000 000, _),
    Events = [_, _],
    maplist(next_event(words, 1), Events),
    stop_search(words, 1, _).

:- end_tests(rewriting).
