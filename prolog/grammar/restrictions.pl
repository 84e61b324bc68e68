:- module(restrictions,
          [ install_restrictions/3,     % +Key, +Restrictions, -Reply
            restrict_edge/1,            % ?Node
            restrict_daughter/2         % ?Daughter, ?Mother
          ]).
:- use_module('../core/store').
:- use_module('../core/signature').
:- use_module('../core/nodes').
:- use_module('../core/descriptions').

/** <module> The constraints of a feature system declaration, on a grammar's edges

A restriction is cond(Antecedent, Consequent), and each side is a _test_:

  - is(Place, Type), has(Place) or same(Place1, Place2), where a place is
    at(Node, Path)
  - and(Tests), or(Tests), not(Test), `true` or `false`

Evaluating a test leaves what is still undecided, about the deepest nodes that
exist.  A restriction that is undecided waits in an attribute of its edge, is
handed on to the mother, and is dropped when no unification can reach it.
*/

max_rounds(200).

%!  install_restrictions(+Key, +Restrictions:list, -Reply) is det.
%
%   Each is -(Type, Antecedent, Consequent), as compiler/restrictions.py
%   writes it, and holds of every node of Type.

install_restrictions(Key, Restrictions, []) :-
    select_store(Key),
    maplist(restriction, Restrictions, Typed),
    add_fact(restrictions, Typed),
    add_fact(edge_constraints, true).

restriction(-(Type, If, Then), Type-(Node-cond(Test1, Test2))) :-
    test(Node, If, Test1),
    test(Node, Then, Test2).

test(Node, [Kind|Arguments], Test) :-
    test(Kind, Arguments, Node, Test).

test(is, [Path, Type], Node, is(at(Node, Path), Type)).
test(has, [Path], Node, has(at(Node, Path))).
test(same, [Path1, Path2], Node, same(at(Node, Path1), at(Node, Path2))).
test(and, Parts, Node, and(Tests)) :- maplist(test(Node), Parts, Tests).
test(or, Parts, Node, or(Tests)) :- maplist(test(Node), Parts, Tests).
test(not, [Part], Node, not(Test)) :- test(Node, Part, Test).

%!  restrict_edge(?Node) is semidet.
%
%   Enforce the restrictions on a finished edge and all within it.

restrict_edge(Node) :-
    take_waiting(Node, Inherited),
    enforce(Node, Inherited, 0, Undecided),
    still_reachable(Undecided, Node, Waiting),
    leave_waiting(Waiting, Node).

%!  restrict_daughter(?Daughter, ?Mother) is semidet.
%
%   Enforce them on a daughter that a rule has just told more about, and let
%   the mother wait for the rest.

restrict_daughter(Daughter, Mother) :-
    take_waiting(Daughter, Own),
    take_waiting(Mother, Earlier),
    append(Earlier, Own, Inherited),
    enforce(Daughter, Inherited, 0, Waiting),
    leave_waiting(Waiting, Mother).

take_waiting(Node, Waiting) :-
    node_identity(Node, Identity),
    (   get_attr(Identity, restrictions, Waiting)
    ->  del_attr(Identity, restrictions)
    ;   Waiting = []
    ).

leave_waiting([], _) :-
    !.
leave_waiting(Waiting, Node) :-
    take_waiting(Node, Earlier),
    append(Earlier, Waiting, All),
    node_identity(Node, Identity),
    put_attr(Identity, restrictions, All).

attr_unify_hook(Waiting, Node) :-
    leave_waiting(Waiting, Node).

% A consequent may decide other restrictions, and may add nodes that have their own.
enforce(Node, Inherited, Round, Waiting) :-
    phrase(node_restrictions([Node], Marked), Own),
    maplist(unmark, Marked),
    append(Inherited, Own, All),
    decide(All, Undecided, Fired),
    list_to_set(Undecided, Distinct),
    (   var(Fired)
    ->  Waiting = Distinct
    ;   max_rounds(Round)
    ->  node_type(Node, Type),
        throw(workbench(endless_constraint, [Type]))
    ;   Next is Round+1,
        enforce(Node, Distinct, Next, Waiting)
    ).

node_restrictions([], []) -->
    [].
node_restrictions([Node|Nodes], Marked) -->
    (   { compound(Node),
          node_identity(Node, Identity),
          \+ get_attr(Identity, restrictions_seen, _)
        }
    ->  { put_attr(Identity, restrictions_seen, true),
          Marked = [Identity|Rest],
          compound_name_arguments(Node, _, [_, _|Values]),
          append(Values, Nodes, Next),
          node_type(Node, Type),
          type_restrictions(Type, Node, Restrictions)
        },
        list(Restrictions),
        node_restrictions(Next, Rest)
    ;   node_restrictions(Nodes, Marked)
    ).

list(Items, List, Tail) :-
    append(Items, Tail, List).

unmark(Identity) :-
    del_attr(Identity, restrictions_seen).

% A node whose type narrows later is part of the daughter that narrows it.
type_restrictions(Type, Node, Restrictions) :-
    (   atom(Type)
    ->  Restrictions = []
    ;   derived(restrictions(Type), Fresh-Restrictions,
                ( fact(restrictions, All),
                  convlist(applies(Type, Fresh), All, Restrictions) )),
        Fresh = Node
    ).

applies(Type, Node, Bearer-(Node-Restriction), Restriction) :-
    type_subsumes(Bearer, Type).

decide([], [], _).
decide([cond(Antecedent0, Consequent0)|Restrictions], Undecided, Fired) :-
    evaluate(Antecedent0, Antecedent),
    (   Antecedent == false
    ->  Undecided = Rest
    ;   evaluate(Consequent0, Consequent),
        (   Consequent == true
        ->  Undecided = Rest
        ;   Antecedent == true
        ->  once(require(Consequent, Fired, Undecided, Rest))
        ;   Undecided = [cond(Antecedent, Consequent)|Rest]
        )
    ),
    decide(Restrictions, Rest, Fired).

%   require(+Test, -Fired)// is nondet.
%
%   Unify what can be asserted; an alternative or a negation can only wait.

require(and(Tests), Fired) -->
    foldl(require_part(Fired), Tests).
require(is(at(Node, Path), Type), true) -->
    { describe([-(Path, type, Type)], Node) }.
require(same(Place1, Place2), true) -->
    { make_place(Place1, Value1), make_place(Place2, Value2), unify(Value1, Value2) }.
require(has(Place), Fired) -->
    (   { fact(is_typed, 1) }
    ->  { make_place(Place, _), Fired = true }
    ;   []                              % any value would do
    ).
require(or(Tests), _) -->
    [cond(true, or(Tests))].
require(not(Test), _) -->
    [cond(true, not(Test))].

require_part(Fired, Test) -->
    require(Test, Fired).

make_place(at(Node, Path), Value) :-
    path_value(Path, Node, Value),
    (   last(Path, Feature)
    ->  fill(Feature, Value)
    ;   true
    ).

%   evaluate(+Test, -Residue) is det.

evaluate(true, true).
evaluate(false, false).
evaluate(and(Tests), Residue) :-
    evaluate_parts(Tests, true, false, and, Residue).
evaluate(or(Tests), Residue) :-
    evaluate_parts(Tests, false, true, or, Residue).
evaluate(not(Test), Residue) :-
    evaluate(Test, Inner),
    (   Inner == true
    ->  Residue = false
    ;   Inner == false
    ->  Residue = true
    ;   Residue = not(Inner)
    ).
evaluate(is(Place0, Type), Residue) :-
    (   descend(Place0, Place)
    ->  type_residue(Place, Type, Residue)
    ;   Residue = false
    ).
evaluate(has(Place0), Residue) :-
    (   \+ descend(Place0, _)
    ->  Residue = false
    ;   descend(Place0, Place),
        (   Place = at(Value, []),
            ( fact(is_typed, 1) ; \+ is_unfilled(Value) )
        ->  Residue = true
        ;   Residue = has(Place)
        )
    ).
evaluate(same(Place1, Place2), Residue) :-
    (   descend(Place1, One), descend(Place2, Other)
    ->  sameness_residue(One, Other, Residue)
    ;   Residue = false
    ).

evaluate_parts(Tests, Neutral, Decisive, Operator, Residue) :-
    (   undecided_parts(Tests, Neutral, Decisive, Open)
    ->  (   Open == []
        ->  Residue = Neutral
        ;   Open = [Only]
        ->  Residue = Only
        ;   Residue =.. [Operator, Open]
        )
    ;   Residue = Decisive
    ).

undecided_parts([], _, _, []).
undecided_parts([Test|Tests], Neutral, Decisive, Open) :-
    evaluate(Test, Residue),
    Residue \== Decisive,
    (   Residue == Neutral
    ->  Open = Rest
    ;   Open = [Residue|Rest]
    ),
    undecided_parts(Tests, Neutral, Decisive, Rest).

type_residue(Place, Type, Residue) :-
    (   Place = at(Value, [])
    ->  node_type(Value, Current),
        (   type_subsumes(Type, Current)
        ->  Residue = true
        ;   glb(Type, Current, _)
        ->  Residue = is(Place, Type)
        ;   Residue = false
        )
    ;   Residue = is(Place, Type)
    ).

sameness_residue(One, Other, Residue) :-
    (   One = at(Value1, []), Other = at(Value2, [])
    ->  (   is_same_node(Value1, Value2)
        ->  Residue = true
        ;   \+ unify(Value1, Value2)
        ->  Residue = false
        ;   Residue = same(One, Other)
        )
    ;   Residue = same(One, Other)
    ).

% Follow the path as far as it exists.  Fails if it can never be followed to its end.
descend(at(Node, Path), Place) :-
    (   Path = [Feature|Rest]
    ->  (   existing_value([Feature], Node, Value)
        ->  descend(at(Value, Rest), Place)
        ;   node_type(Node, Type),
            feature_introducers(Feature, Introducers),
            once(( member(Introducer, Introducers), glb(Type, Introducer, _) )),
            Place = at(Node, Path)
        )
    ;   Place = at(Node, [])
    ).

% Keeping the others would keep edges apart that are otherwise equal.
still_reachable([], _, []) :-
    !.
still_reachable(Restrictions, Reached, Kept) :-
    term_variables(Reached, Unsorted),
    sort(Unsorted, Variables),
    partition(mentions_any(Variables), Restrictions, Near, Far),
    (   Near == []
    ->  Kept = []
    ;   append(Near, Further, Kept),
        still_reachable(Far, Near, Further)
    ).

mentions_any(Variables, Restriction) :-
    term_variables(Restriction, Unsorted),
    sort(Unsorted, Own),
    ord_intersect(Own, Variables).
