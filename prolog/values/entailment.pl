:- module(entailment,
          [ entails/3                   % +Sameness, +Expression, @Value
          ]).
:- use_module('../core/signature').
:- use_module('../core/nodes').
:- use_module(agenda).
:- use_module(scalars).
:- use_module(members).
:- use_module(expressions).
:- use_module(solver).

/** <module> Whether an expression subsumes a term

This is what a condition waits for, and what a negation forbids.  It looks
only at what is known for certain, not into alternations that are still open.
*/

%!  entails(+Sameness, +Expression, @Value) is nondet.
%
%   Value already meets Expression, whose tags this binds.  Two values meet
%   one tag if they are `shared`, or if they are merely `indistinct`.

entails(Sameness, Expression, Value) :-
    holds(Expression, Value, Sameness).

holds(scalar(Scalar), Value, _) :-
    always(Scalar, Value).
holds(structure(Type, Pairs), Value, Sameness) :-
    is_structure(Value),
    node_type(Value, Current),
    type_subsumes(Type, Current),
    features_hold(Pairs, Value, Sameness).
holds(collection(Organization, Expressions), Value, Sameness) :-
    collection_members(Value, Organization, Members),
    members_hold(Organization, Expressions, Members, Sameness).
holds(contains(Organization, Expressions), Value, Sameness) :-
    (   collection_members(Value, Organization, Members)
    ->  true
    ;   pending_on(Value, pending(_, _, contains(Organization, Members), _, _))
    ),
    embed(Organization, entails(Sameness), Expressions, Members).
holds(alternation(Options), Value, Sameness) :-
    member(Option, Options),
    holds(Option, Value, Sameness).
holds(conjunction(Conjuncts), Value, Sameness) :-
    maplist(conjunct_holds(Value, Sameness), Conjuncts).
holds(negation(Negated), Value, _) :-
    always(any, Value),
    (   pending_on(Value, pending(_, _, negation(Known), _, _)),
        Known == Negated
    ->  true
    ;   is_ruled_out(Negated, Value)
    ).
holds(exactly(structure(Type, Pairs)), Value, Sameness) :-
    holds(structure(Type, Pairs), Value, Sameness),
    pending_on(Value, pending(_, _, only(Features), _, _)),
    forall(member(Feature, Features), memberchk(Feature-_, Pairs)).
holds(tag(Cell, Expression), Value, Sameness) :-
    (   var(Cell)
    ->  Cell = seen(Value),
        holds(Expression, Value, Sameness)
    ;   Cell = seen(Shared),
        is_same(Sameness, Shared, Value)
    ).

is_same(shared, Value1, Value2) :-
    is_same_node(Value1, Value2).
is_same(indistinct, Value1, Value2) :-
    is_indistinct(Value1, Value2).

conjunct_holds(Value, Sameness, Conjunct) :-
    holds(Conjunct, Value, Sameness).

features_hold([], _, _).
features_hold([Feature-Expression|Pairs], Structure, Sameness) :-
    slot(Feature, Structure, Value),
    holds(Expression, Value, Sameness),
    features_hold(Pairs, Structure, Sameness).

members_hold(list, Expressions, Members, Sameness) :-
    maplist(entails(Sameness), Expressions, Members).
members_hold(bag, Expressions, Members, Sameness) :-
    same_length(Expressions, Members),
    embed(bag, entails(Sameness), Expressions, Members).
members_hold(set, Expressions, Members, Sameness) :-
    pairs_keys_values(Pairs, Expressions, Images),
    embed(set, image_holds(Sameness), Pairs, Members),
    forall(member(Member, Members),
           ( member(Image, Images), is_indistinct(Image, Member) )).

image_holds(Sameness, Expression-Member, Member) :-
    holds(Expression, Member, Sameness).
