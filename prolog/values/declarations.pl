:- module(declarations,
          [ type_action/3,              % +Applied, +Pending, -Action
            range_action/5,             % +Feature, +Range, +Structure, +Place, -Action
            supply/2,                   % +Mode, -Changed
            check_appropriateness/0
          ]).
:- use_module('../core/store').
:- use_module('../core/nodes').
:- use_module(agenda).
:- use_module(scalars).
:- use_module(members).
:- use_module(expressions).
:- use_module(entailment).

/** <module> What a feature system declaration asks of structures

The store has, for each declared type and with all that it inherits,

    declared(Type): declared(Features, Rules)

Features are feature(Name, Obligatory, Ranges, Defaults), in the order in
which their defaults are supplied.  Ranges, Defaults and Rules are numbers:
clause(Number) has the expressions [Range], [Condition, Default] or
[Antecedent, Consequent], and the number is the origin of any fault.

Each structure has a test typed(Applied), which posts the ranges and rules of
its type whenever that has become narrower than Applied.
*/

%!  type_action(+Applied, +Pending, -Action) is semidet.

type_action(Applied, Pending, Action) :-
    Pending = pending(_, Structure, _, Place, _),
    node_type(Structure, Type),
    Type \== Applied,
    (   pending_on(Structure, pending(_, _, typed(Type), _, _))
    ->  Action = true                   % two structures have become one
    ;   Action = apply_type(Type, Applied, Structure, Place)
    ).

apply_type(Type, Applied, Structure, Place) :-
    check_depth(Type, Place),
    post(tests, Structure, typed(Type), Place),
    declared(Applied, OldFeatures, OldRules),
    declared(Type, Features, Rules),
    maplist(apply_feature(OldFeatures, Structure, Place), Features),
    subtract(Rules, OldRules, NewRules),
    maplist(post_rule(Structure, Place), NewRules).

check_depth(Type, place(Path, _, _)) :-
    b_getval(max_value_depth, Most),
    length(Path, Depth),
    (   Depth > Most
    ->  throw(workbench(endless_constraint, Type))
    ;   true
    ).

declared(Type, Features, Rules) :-
    (   fact(declared(Type), declared(Features, Rules))
    ->  true
    ;   Features = [], Rules = []
    ).

apply_feature(OldFeatures, Structure, Place, feature(Name, _, Ranges, _)) :-
    (   memberchk(feature(Name, _, OldRanges, _), OldFeatures)
    ->  subtract(Ranges, OldRanges, NewRanges)
    ;   NewRanges = Ranges
    ),
    maplist(apply_range(Name, Structure, Place), NewRanges).

apply_range(Feature, Structure, Place, Range) :-
    (   range_action(Feature, Range, Structure, Place, Action)
    ->  call(Action)
    ;   post(tests, Structure, range(Feature, Range), Place)
    ).

post_rule(Structure, place(Path, _, Supplied), Rule) :-
    fact(clause(Rule), [Antecedent, Consequent]),
    post(tests, Structure, rule(Antecedent, Consequent), place(Path, Rule, Supplied)).

%!  range_action(+Feature, +Range, +Structure, +Place, -Action) is semidet.
%
%   A range waits for its feature to be stated, and while it is not known
%   whether there are members for it to apply to.

range_action(Feature, Range, Structure, place(Path, _, Supplied),
             impose_range(Range, Value, place([Feature|Path], Range, Supplied))) :-
    slot(Feature, Structure, Value),
    is_stated(Value),
    \+ may_get_members(Value).

may_get_members(Value) :-
    (   var(Value)
    ->  pending_on(Value, pending(_, _, Constraint, _, _)),
        (   Constraint = defaulted(_)
        ;   Constraint = alternation(Options),
            member(Option, Options),
            is_about_collections(Option)
        )
    ;   is_collection(Value),
        \+ collection_members(Value, _, _)
    ).

is_about_collections(collection(_, _)).
is_about_collections(merge(_, _)).
is_about_collections(contains(_, _)).
is_about_collections(alternation(Options)) :-
    member(Option, Options),
    is_about_collections(Option).
is_about_collections(conjunction(Conjuncts)) :-
    member(Conjunct, Conjuncts),
    is_about_collections(Conjunct).
is_about_collections(negation(Negated)) :-
    is_about_collections(Negated).

impose_range(Range, Value, Place) :-
    fact(clause(Range), [Expression]),
    (   collection_members(Value, _, Members),
        \+ is_about_collections(Expression)
    ->  foldl(impose_on_member(Range, Place), Members, 1, _)
    ;   possibly(absent, Value)
    ->  combine(alternation, [Expression, scalar(is(absent))], Optional),
        impose(Optional, Value, Place)
    ;   impose(Expression, Value, Place)
    ).

impose_on_member(Range, Place, Member, Position, Next) :-
    step_into(Position, Place, Inner),
    fact(clause(Range), [Expression]),
    impose(Expression, Member, Inner),
    Next is Position+1.

%!  supply(+Mode, -Changed:boolean) is semidet.
%
%   Supply one missing value to each structure that lacks any; its
%   consequences come before the next.  Each Mode supplies more than the last:
%
%     - trial: nothing
%     - enforce: the defaults that are asked for by name
%     - complete: obligatory features, with their ranges
%     - interpret: all defaults

supply(trial, false) :-
    !.
supply(Mode, Changed) :-
    settled_structures(Structures),
    foldl(supply_structure(Mode), Structures, false, Changed).

% What an alternation may yet add to is left until that choice is made.
settled_structures(Settled) :-
    queued(tests, Tests),
    include(is_type_test, Tests, Typed),
    queued(choices, Choices),
    convlist(alternation_subject, Choices, Subjects),
    (   Subjects == []
    ->  Settled = Typed
    ;   term_variables(Subjects, Open),
        findall(Flags, ( maplist(mark, Open), maplist(marked, Typed, Flags) ), [Flags]),
        pairs_keys_values(Pairs, Flags, Typed),
        convlist(unmarked, Pairs, Settled)
    ).

is_type_test(pending(_, _, typed(_), _, _)).

alternation_subject(pending(_, Value, alternation(_), _, _), Value).

mark(Variable) :-
    put_attr(Variable, declarations, open).

marked(pending(_, Structure, _, _, _), Flag) :-
    node_identity(Structure, Identity),
    (   get_attr(Identity, declarations, open)
    ->  Flag = true
    ;   Flag = false
    ).

unmarked(false-Pending, Pending).

supply_structure(Mode, pending(_, Structure, typed(Type), Place, _), Changed0, Changed) :-
    declared(Type, Features, _),
    (   member(Feature, Features),
        supply_action(Mode, Feature, Type, Structure, Place, Action)
    ->  call(Action),
        Changed = true
    ;   Changed = Changed0
    ).

supply_action(Mode, Feature, Type, Structure, place(Path, _, Supplied), Action) :-
    Feature = feature(Name, Obligatory, Ranges, Defaults),
    slot(Name, Structure, Value),
    Place = place([Name|Path], Origin, [Type-Name|Supplied]),
    Asked = pending(_, _, defaulted(Expression0), _, _),
    (   pending_on(Value, Asked)
    ->  (   applicable_default(Defaults, Structure, Origin, Default)
        ->  true
        ;   Origin = 0,
            no_default(Obligatory, Expression0, Default)
        ),
        with_default(Expression0, Default, Expression),
        Action = ( finish(Asked), impose(Expression, Value, Place) )
    ;   Mode \== enforce,
        \+ memberchk(Type-Name, Supplied),      % or it would never end
        (   Mode == interpret,
            \+ is_stated(Value),
            applicable_default(Defaults, Structure, Origin, Default)
        ->  Action = impose(Default, Value, Place)
        ;   Obligatory == 1,
            possibly(absent, Value),
            \+ always(is(absent), Value),
            Action = ( restrict(any, Value), maplist(supply_range(Value, Place), Ranges) )
        )
    ).

applicable_default(Defaults, Structure, Number, Default) :-
    member(Number, Defaults),
    fact(clause(Number), [Condition, Written]),
    entails(shared, Condition, Structure),
    !,
    with_default(Written, scalar(is(absent)), Default).

no_default(Obligatory, Expression, Default) :-
    (   Obligatory == 1, Expression == default
    ->  Default = scalar(any)
    ;   Default = scalar(is(absent))
    ).

supply_range(Value, place(Path, _, Supplied), Range) :-
    impose_range(Range, Value, place(Path, Range, Supplied)).

%!  check_appropriateness is semidet.
%
%   Each type is declared, and has the features that it may and must have.

check_appropriateness :-
    settled_structures(Structures),
    maplist(check_structure, Structures).

check_structure(pending(_, Structure, typed(Type), Place, _)) :-
    (   fact(declared(Type), declared(Features, _))
    ->  stated_features(Structure, Pairs),
        maplist(check_feature(Features, Structure, Place), Pairs)
    ;   fact(undeclared(Type), _)
    ->  complain(undeclared_type, Place, Structure, scalar(any))
    ;   true
    ).

check_feature(Features, Structure, Place, Name-Value) :-
    (   feature_fault(Features, Name, Value, Kind)
    ->  step_into(Name, Place, Inner),
        complain(Kind, Inner, Structure, scalar(any))
    ;   true
    ).

feature_fault(Features, Name, Value, Kind) :-
    (   memberchk(feature(Name, Obligatory, _, _), Features)
    ->  Obligatory == 1,
        always(is(absent), Value),
        Kind = missing_feature
    ;   \+ possibly(absent, Value),
        Kind = undeclared_feature
    ).
