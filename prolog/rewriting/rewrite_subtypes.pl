:- module(rewrite_subtypes,
          [ install_subtypes/1,         % +Branching
            candidate_subtypes/3,       % +Type, +Node, -Subtypes
            earlier_overlaps/3          % +Type, +Subtype, -Siblings
          ]).
:- use_module('../core/store').
:- use_module('../core/descriptions', [existing_value/3]).

/** <module> Which subtypes of a TFS type are worth trying

compiler/subtypes.py makes the tables.  An index is for one path: it gives the
subtypes that have a leaf with some atomic value there, and those that leave
the value open.  Both are ordered sets of Rank-Subtype.
*/

few_enough_to_try(4).

%!  install_subtypes(+Branching) is det.

install_subtypes(-(Type, Subtypes, Overlaps, Indexes)) :-
    add_fact(subtypes(Type), Subtypes),
    forall(member(Subtype-Siblings, Overlaps), add_fact(overlaps(Type, Subtype), Siblings)),
    foldl(install_index(Type), Indexes, Paths, 0, _),
    add_fact(indexes(Type), Paths).

install_index(Type, -(Path, Open, Buckets), Number-Path, Number, Next) :-
    add_fact(open(Type, Number), Open),
    forall(member(Value-Subtypes, Buckets), add_fact(bucket(Type, Number, Value), Subtypes)),
    Next is Number+1.

%!  candidate_subtypes(+Type, +Node, -Subtypes:list) is det.
%
%   Subtypes are the direct ones, in written order, without those that an
%   index rules out for Node.

candidate_subtypes(Type, Node, Subtypes) :-
    fact(indexes(Type), Paths),
    consult_indexes(Paths, Type, Node, all, Ranked),
    (   Ranked == all
    ->  fact(subtypes(Type), Subtypes)
    ;   maplist(arg(2), Ranked, Subtypes)
    ).

consult_indexes([], _, _, Ranked, Ranked).
consult_indexes([Index|Indexes], Type, Node, Ranked0, Ranked) :-
    (   look_up(Index, Type, Node, Found)
    ->  intersect(Ranked0, Found, Ranked1),
        length(Ranked1, Count),
        few_enough_to_try(Few),
        (   Count =< Few
        ->  Ranked = Ranked1
        ;   consult_indexes(Indexes, Type, Node, Ranked1, Ranked)
        )
    ;   consult_indexes(Indexes, Type, Node, Ranked0, Ranked)
    ).

look_up(Number-Path, Type, Node, Found) :-
    existing_value(Path, Node, Value),
    compound(Value),
    arg(1, Value, Leaf),
    atomic(Leaf),
    fact(open(Type, Number), Open),
    (   fact(bucket(Type, Number, Leaf), Keyed)
    ->  append(Keyed, Open, Both),
        sort(Both, Found)
    ;   Found = Open
    ).

intersect(all, Found, Found) :-
    !.
intersect(Ranked, Found, Common) :-
    ord_intersection(Ranked, Found, Common).

%!  earlier_overlaps(+Type, +Subtype, -Siblings:list) is det.
%
%   Siblings come before Subtype, and have subtypes in common with it.

earlier_overlaps(Type, Subtype, Siblings) :-
    (   fact(overlaps(Type, Subtype), Known)
    ->  Siblings = Known
    ;   Siblings = []
    ).
