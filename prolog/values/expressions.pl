:- module(expressions,
          [ impose/3,                   % +Expression, ?Value, +Place
            join/3,                     % ?Value1, ?Value2, +Place
            combine/3,                  % +Operator, +Operands, -Expression
            with_default/3,             % +Expression0, +Default, -Expression
            may_be_absent/1,            % +Expression
            value_tag/2,                % ?Value, -Expression
            is_structure/1,             % @Value
            slot/3,                     % +Feature, +Structure, -Value
            stated_features/2           % +Structure, -Pairs
          ]).
:- use_module('../core/store').
:- use_module('../core/signature').
:- use_module('../core/nodes').
:- use_module(agenda).
:- use_module(scalars).
:- use_module(members).

/** <module> From value expressions to terms

A value is a node (nodes.pl), a constant (scalars.pl), a collection
(members.pl) or a variable.  Each has its identity in the same argument, so
node_identity/2 serves for all.  An _expression_ describes a value:

  - scalar(Scalar)
  - structure(Type, Pairs), with Feature-Expression pairs
  - collection(Organization, Members), merge(Organization, Operands) and
    contains(Organization, Members)
  - alternation(Options), conjunction(Conjuncts) and negation(Negated)
  - exactly(Structure), which has no further features
  - default
  - tag(Cell, Expression) for a shared value.  Cell becomes seen(Value) when
    the tag is first met; a cycle makes the expression a cyclic term.

What `=` can't enforce is posted to the agenda, for solver.pl.
*/

%!  impose(+Expression, ?Value, +Place) is semidet.
%
%   Make Value meet Expression.  Unless the agenda is strict, a part that
%   clashes is noted as a fault and left out.

impose(Expression, Value, Place) :-
    (   mentions_default(Expression)
    ->  post(tests, Value, defaulted(Expression), Place)
    ;   meet(Expression, Value, Place)
    ->  true
    ;   complain(clash, Place, Value, Expression)
    ).

meet(scalar(Scalar), Value, _) :-
    restrict(Scalar, Value).
meet(structure(Type, Pairs), Value, Place) :-
    give_type(Type, Value),
    watch_type(Value, Place),
    impose_features(Pairs, Value, Place).
meet(collection(Organization, Expressions), Value, Place) :-
    same_length(Expressions, Members),
    new_collection(Organization, Members, Place, Collection),
    Value = Collection,
    impose_members(Expressions, Members, 1, Place).
meet(merge(Organization, Expressions), Value, Place) :-
    new_collection(Organization, _, Place, Value),
    impose_members(Expressions, Operands, 1, Place),
    post(choices, Value, merge(Organization, Operands), Place).
meet(contains(Organization, Expressions), Value, Place) :-
    new_collection(Organization, _, Place, Value),
    impose_members(Expressions, Members, 1, Place),
    post(choices, Value, contains(Organization, Members), Place).
meet(alternation(Options), Value, Place) :-
    (   may_be_absent(alternation(Options))
    ->  true
    ;   restrict(any, Value)
    ),
    post(choices, Value, alternation(Options), Place).
meet(conjunction(Conjuncts), Value, Place) :-
    impose_all(Conjuncts, Value, Place).
meet(negation(Negated), Value, Place) :-
    restrict(any, Value),
    (   Negated = alternation(Options)
    ->  maplist(negate, Options, Negations),
        impose_all(Negations, Value, Place)
    ;   post(tests, Value, negation(Negated), Place)
    ).
meet(exactly(Structure), Value, Place) :-
    impose(Structure, Value, Place),
    (   Structure = structure(_, Pairs)
    ->  pairs_keys(Pairs, Features),
        post(tests, Value, only(Features), Place)
    ;   true
    ).
meet(tag(Cell, Expression), Value, Place) :-
    (   var(Cell)
    ->  Cell = seen(Value),
        impose(Expression, Value, Place)
    ;   Cell = seen(Shared),
        join(Value, Shared, Place)
    ).

negate(Expression, Negation) :-
    combine(negation, [Expression], Negation).

impose_all([], _, _).
impose_all([Expression|Expressions], Value, Place) :-
    impose(Expression, Value, Place),
    impose_all(Expressions, Value, Place).

impose_features([], _, _).
impose_features([Feature-Expression|Pairs], Structure, Place) :-
    slot(Feature, Structure, Value),
    step_into(Feature, Place, Inner),
    impose(Expression, Value, Inner),
    impose_features(Pairs, Structure, Place).

impose_members([], [], _, _).
impose_members([Expression|Expressions], [Member|Members], Position, Place) :-
    step_into(Position, Place, Inner),
    impose(Expression, Member, Inner),
    Next is Position+1,
    impose_members(Expressions, Members, Next, Place).

give_type(Type, Value) :-
    (   is_structure(Value),
        node_type(Value, Current),
        type_subsumes(Type, Current)
    ->  true
    ;   blank_node(Type, Value)
    ).

% Where there are declarations, each structure waits for those of its type.
watch_type(Structure, Place) :-
    (   fact(has_declarations, _),
        \+ pending_on(Structure, pending(_, _, typed(_), _, _))
    ->  post(tests, Structure, typed(0), Place)
    ;   true
    ).

%!  may_be_absent(+Expression) is semidet.
%
%   Fails if a feature that meets Expression is sure to have a value.

may_be_absent(scalar(Scalar)) :-
    \+ \+ restrict(Scalar, constant(absent, _)).
may_be_absent(tag(_, _)).
may_be_absent(conjunction(Conjuncts)) :-
    maplist(may_be_absent, Conjuncts).
may_be_absent(alternation(Options)) :-
    member(Option, Options),
    may_be_absent(Option),
    !.

%!  value_tag(?Value, -Expression) is det.
%
%   Expression stands for this very Value.

value_tag(Value, tag(seen(Value), _)).

%!  is_structure(@Value) is semidet.

is_structure(Value) :-
    compound(Value),
    compound_name_arity(Value, node, _).

%!  slot(+Feature, +Structure, -Value) is semidet.

slot(Feature, Structure, Value) :-
    node_type(Structure, Type),
    feature_slot(full, Type, Feature, Argument),
    arg(Argument, Structure, Value).

%!  stated_features(+Structure, -Pairs:list(pair)) is det.
%
%   Feature-Value for each feature that something has been said about.  All
%   structures have the same slots, which install_declarations/4 has named.

stated_features(Structure, Pairs) :-
    compound_name_arguments(Structure, _, [_, _|Values]),
    stated_features(Values, 1, Pairs).

stated_features([], _, []).
stated_features([Value|Values], Position, Pairs) :-
    (   ( nonvar(Value) ; attvar(Value), is_stated(Value) )
    ->  fact(slot_name(Position), Feature),
        Pairs = [Feature-Value|Rest]
    ;   Pairs = Rest
    ),
    Next is Position+1,
    stated_features(Values, Next, Rest).

%!  join(?Value1, ?Value2, +Place) is semidet.
%
%   Unify two values.  Only if that fails are they walked, to find the clash.

join(Value1, Value2, Place) :-
    (   Value1 = Value2
    ->  true
    ;   \+ is_strict,
        join_parts(Value1, Value2, Place)
    ).

join_parts(Value1, Value2, Place) :-
    (   is_same_node(Value1, Value2)
    ->  true
    ;   join_tops(Value1, Value2, Steps)
    ->  maplist(join_step(Place), Steps)
    ;   Value1 = Value2
    ->  true
    ;   value_tag(Value2, Wanted),
        complain(clash, Place, Value1, Wanted)
    ).

join_step(Place, step(Step, Value1, Value2)) :-
    step_into(Step, Place, Inner),
    join_parts(Value1, Value2, Inner).

join_tops(Value1, Value2, Steps) :-
    (   is_structure(Value1), is_structure(Value2)
    ->  arg(1, Value1, Type),
        arg(1, Value2, Type),
        stated_features(Value1, Pairs1),
        stated_features(Value2, Pairs2),
        append(Pairs1, Pairs2, Pairs),
        pairs_keys(Pairs, Features),
        list_to_set(Features, Distinct),
        maplist(feature_step(Value1, Value2), Distinct, Steps)
    ;   collection_members(Value1, list, Members1),
        collection_members(Value2, list, Members2),
        foldl(member_step, Members1, Members2, Steps, 1, _)
    ),
    node_identity(Value1, Identity),
    node_identity(Value2, Identity).

feature_step(Structure1, Structure2, Feature, step(Feature, Value1, Value2)) :-
    slot(Feature, Structure1, Value1),
    slot(Feature, Structure2, Value2).

member_step(Member1, Member2, step(Position, Member1, Member2), Position, Next) :-
    Next is Position+1.

%!  combine(+Operator, +Operands:list, -Expression) is det.
%
%   An `alternation`, `conjunction` or `negation`, which is a scalar if all
%   its operands are.

combine(Operator, Operands, Expression) :-
    (   maplist(scalar_expression, Operands, Scalars)
    ->  once(operation(Operator, Scalars, _, Scalar)),
        Expression = scalar(Scalar)
    ;   once(operation(Operator, Operands, Expression, _))
    ).

scalar_expression(scalar(Scalar), Scalar).

operation(alternation, Operands, alternation(Operands), or(Operands)).
operation(conjunction, Operands, conjunction(Operands), and(Operands)).
operation(negation, [Operand], negation(Operand), not(Operand)).

mentions_default(default).
mentions_default(Expression) :-
    operands(Expression, _, Operands),
    member(Operand, Operands),
    mentions_default(Operand).

operands(alternation(Operands), alternation, Operands).
operands(conjunction(Operands), conjunction, Operands).
operands(negation(Operand), negation, [Operand]).

%!  with_default(+Expression0, +Default, -Expression) is det.
%
%   Put Default in the place of `default`, but not within structures.

with_default(Expression0, Default, Expression) :-
    (   Expression0 == default
    ->  Expression = Default
    ;   operands(Expression0, Operator, Operands0)
    ->  maplist(operand_with_default(Default), Operands0, Operands),
        combine(Operator, Operands, Expression)
    ;   Expression = Expression0
    ).

operand_with_default(Default, Operand0, Operand) :-
    with_default(Operand0, Default, Operand).
