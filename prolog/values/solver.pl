:- module(solver,
          [ solve/1,                    % +Mode
            choose_for/1,               % ?Value
            is_ruled_out/2              % +Expression, @Value
          ]).
:- use_module('../core/nodes').
:- use_module(agenda).
:- use_module(scalars).
:- use_module(members).
:- use_module(expressions).
:- use_module(entailment).
:- use_module(declarations).

/** <module> Deciding the constraints on the agenda

A constraint is looked at again whenever another has been decided.  A _test_
waits until it is known to hold or to fire.  A _choice_ loses the options
that have become impossible, and is made when one is left.  The choices that
remain are never multiplied out: a search shows that they can be made, and
is then undone.
*/

%!  solve(+Mode) is semidet.
%
%   Decide all that can be decided, and make sure that the rest can be met.
%   See supply/2 for Mode.  Fails only if the agenda is strict.

solve(Mode) :-
    b_setval(solving_mode, Mode),
    propagate([tests, choices]),
    (   is_stuck(Mode, pending(_, Value, _, Place, _))
    ->  complain(no_choice, Place, Value, scalar(any))
    ;   true
    ),
    supply_all(Mode),
    check_appropriateness.

supply_all(Mode) :-
    supply(Mode, Changed),
    (   Changed == true
    ->  propagate([tests, choices]),
        supply_all(Mode)
    ;   true
    ).

% There are choices left, and no way to make them, though all would be well without them.
is_stuck(Mode, Hardest) :-
    complaints([]),
    queued(choices, Choices),
    (   Choices == []
    ->  awaited_constant(Awaited),
        Suspects = [Awaited]
    ;   Suspects = Choices
    ),
    \+ is_solvable(Mode),
    (   is_strict
    ->  true
    ;   \+ \+ ( supply_all(Mode), check_appropriateness, complaints([]) )
    ),
    hardest(Suspects, Hardest).

% A rule waits for a value that is one of a few constants.
awaited_constant(pending(_, Value, alternation(Options), Place, Failures)) :-
    queued(tests, Tests),
    member(pending(_, Structure, rule(Antecedent, _), Start, Failures), Tests),
    open_value(Antecedent, Structure, Start, Value, Place),
    domain(Value, or(Scalars)),
    findall(scalar(is(Constant)), member(is(Constant), Scalars), Options),
    same_length(Options, Scalars),
    !.

open_value(Expression, Value, Place0, Open, Place) :-
    (   var(Value)
    ->  Open = Value, Place = Place0
    ;   Expression = structure(_, Pairs),
        is_structure(Value),
        member(Feature-Inner, Pairs),
        slot(Feature, Value, Part),
        step_into(Feature, Place0, Place1),
        open_value(Inner, Part, Place1, Open, Place)
    ).

propagate(Queues) :-
    foldl(visit_queue, Queues, false, Changed),
    (   Changed == true
    ->  propagate(Queues)
    ;   true
    ).

% Choices are costly to look at, so they wait until the tests are quiet.
visit_queue(Queue, Changed0, Changed) :-
    (   Changed0 == true
    ->  Changed = true
    ;   queued(Queue, Pendings),
        visit(Pendings, false, Changed)
    ).

visit([], Changed, Changed).
visit([Pending|Pendings], Changed0, Changed) :-
    Pending = pending(State, _, Constraint, _, _),
    (   var(State),
        ready(Constraint, Pending, Action)
    ->  finish(Pending),
        once(Action),
        visit(Pendings, true, Changed)
    ;   visit(Pendings, Changed0, Changed)
    ).

%   ready(+Constraint, +Pending, -Action) is semidet.
%
%   Action takes the place of the constraint.  Fails if it must go on waiting.

ready(typed(Applied), Pending, declarations:Action) :-
    type_action(Applied, Pending, Action).
ready(range(Feature, Range), pending(_, Structure, _, Place, _), declarations:Action) :-
    range_action(Feature, Range, Structure, Place, Action).
ready(rule(Antecedent, Consequent), pending(_, Structure, _, Place, _),
      impose(Consequent, Structure, Place)) :-
    entails(shared, Antecedent, Structure).
ready(negation(Negated), pending(_, Value, _, Place, _), Action) :-
    (   \+ \+ entails(indistinct, Negated, Value)
    ->  Action = complain(clash, Place, Value, negation(Negated))
    ;   is_ruled_out(Negated, Value)
    ->  Action = true
    ;   ways_to_differ(Negated, Value, Options),
        Action = impose(alternation(Options), Value, Place)
    ).
ready(only(Features), pending(_, Structure, _, Place, _),
      forbid(Further, Features, Structure, Place)) :-
    is_structure(Structure),
    stated_features(Structure, Pairs),
    member(Further-Value, Pairs),
    \+ memberchk(Further, Features),
    \+ always(is(absent), Value).
ready(alternation(Options), pending(_, Value, _, Place, _), Action) :-
    (   member(Option, Options),
        \+ \+ entails(shared, Option, Value)
    ->  Action = true
    ;   include(is_viable_option(Value, Place), Options, Viable),
        narrowing(Options, Viable, Value, Place, Action)
    ).
ready(same_members(Organization, Others), Pending, Action) :-
    Pending = pending(_, Value, Constraint, Place, _),
    collection_members(Value, _, Members),
    (   single_way(Pending, collection(Organization, Others), Action)
    ->  true
    ;   ( forced_pair(Members, Others, One, Other) ; forced_pair(Others, Members, One, Other) )
    ->  Action = ( One = Other, post(choices, Value, Constraint, Place) )
    ).
ready(contains(Organization, Part), Pending, Action) :-
    arg(2, Pending, Value),
    collection_members(Value, _, Members),
    (   embed(Organization, is_same_node, Part, Members)
    ->  Action = true
    ;   single_way(Pending, contains(Organization, Part), Action)
    ).
ready(merge(Organization, Operands), Pending, Action) :-
    Pending = pending(_, Value, _, Place, _),
    (   merged_members(Operands, Members)
    ->  new_collection(Organization, Members, Place, Merged),
        Action = join(Value, Merged, Place)
    ;   collection_members(Value, _, _),
        single_way(Pending, merge(Organization, Operands), Action),
        ( Organization == list ; Action = complain(_, _, _, _) )
    ).

forbid(Further, Features, Structure, Place) :-
    slot(Further, Structure, Value),
    step_into(Further, Place, Inner),
    (   Value = constant(absent, _)
    ->  post(tests, Structure, only(Features), Place)
    ;   complain(clash, Inner, Value, scalar(is(absent)))
    ).

% A structure of a negated one's type must differ from it in some feature.  To
% say so where that may be by having no value helps subsumption, but not a reader.
ways_to_differ(structure(Type, Pairs), Structure, Options) :-
    ground(Pairs),
    entails(shared, structure(Type, []), Structure),
    (   nb_current(solving_mode, complete)
    ->  true
    ;   forall(member(Feature-_, Pairs),
               ( slot(Feature, Structure, Value), always(any, Value) ))
    ),
    maplist(way_to_differ(Type), Pairs, Options).
ways_to_differ(collection(list, Expressions), List, Options) :-
    ground(Expressions),
    collection_members(List, list, _),
    findall(collection(list, Members), one_negated(Expressions, Members), Options).

one_negated([Expression|Expressions], [Negation|Others]) :-
    combine(negation, [Expression], Negation),
    findall(scalar(any), member(_, Expressions), Others).
one_negated([_|Expressions], [scalar(any)|Others]) :-
    one_negated(Expressions, Others).

way_to_differ(Type, Feature-Expression, structure(Type, [Feature-Different])) :-
    combine(negation, [Expression], Negation),
    (   may_be_absent(Expression)
    ->  Different = Negation
    ;   combine(alternation, [Negation, scalar(is(absent))], Different)
    ).

is_viable_option(Value, Place, Option) :-
    is_viable(impose(Option, Value, Place)).

is_viable(Goal) :-
    \+ \+ ( be_strict, call(Goal), propagate([tests]) ).

narrowing(Options, [], Value, Place, complain(clash, Place, Value, alternation(Options))) :-
    !.
narrowing(_, [Option], Value, Place, impose(Option, Value, Place)) :-
    !.
narrowing(Options, Viable, Value, Place, impose(Narrower, Value, Place)) :-
    \+ same_length(Options, Viable),
    combine(alternation, Viable, Narrower).

% Fails if there are several ways to make the choice.
single_way(Pending, Shown, Action) :-
    Pending = pending(_, Value, Constraint, Place, _),
    Way = ( be_strict, finish(Pending), choose(Constraint, Value, Place) ),
    (   \+ Way
    ->  Shown =.. [Kind, Organization, Members],
        maplist(value_tag, Members, Expressions),
        Wanted =.. [Kind, Organization, Expressions],
        Action = complain(clash, Place, Value, Wanted)
    ;   \+ call_nth(Way, 2),
        Action = choose(Constraint, Value, Place)
    ).

%   choose(+Constraint, ?Value, +Place) is nondet.
%
%   Make a choice in each possible way.  One that lacks the members to
%   choose from can always be met.

choose(alternation(Options), Value, Place) :-
    member(Option, Options),
    impose(Option, Value, Place).
choose(same_members(Organization, Others), Value, _) :-
    collection_members(Value, _, Members),
    pair_members(Organization, Members, Others).
choose(contains(Organization, Part), Value, _) :-
    (   collection_members(Value, _, Members)
    ->  embed(Organization, =, Part, Members)
    ;   true
    ).
choose(merge(Organization, Operands), Value, Place) :-
    (   merged_members(Operands, Merged)
    ->  new_collection(Organization, Merged, Place, Collection),
        Value = Collection
    ;   \+ collection_members(Value, _, _)
    ->  true
    ;   collection_members(Value, list, Members)
    ->  split_list(Operands, Members)
    ;   collection_members(Value, _, Members),
        convlist(operand_members, Operands, Lists),
        append(Lists, Known),
        embed(Organization, =, Known, Members)
    ).

%!  choose_for(?Value) is nondet.
%
%   Go through the ways to make the choices on Value itself, not its parts.

choose_for(Value) :-
    propagate([tests, choices]),
    (   Pending = pending(_, _, Constraint, Place, _),
        pending_on(Value, Pending),
        is_open_choice(Constraint, Value)
    ->  finish(Pending),
        choose(Constraint, Value, Place),
        choose_for(Value)
    ;   true
    ).

is_open_choice(alternation(_), _).
is_open_choice(same_members(_, _), _).
is_open_choice(contains(_, _), Value) :-
    collection_members(Value, _, _).
is_open_choice(merge(list, _), Value) :-
    collection_members(Value, _, _).

%!  is_ruled_out(+Expression, @Value) is semidet.
%
%   Value doesn't unify with Expression.

is_ruled_out(Expression, Value) :-
    \+ ( start_agenda,
         be_strict,
         impose(Expression, Value, place([], 0, [])),
         is_solvable(trial) ).

is_solvable(Mode) :-
    duplicate_term(failures(0), Failures),
    \+ \+ ( be_strict, propagate([tests]), search(Mode, Failures) ).

% The choice that has failed most often goes first, so that the search
% doesn't run through the combinations of choices that are not to blame.
search(Mode, Failures) :-
    (   (   next_choice(Failures, Pending)
        ;   awaited_constant(Pending)
        )
    ->  Pending = pending(_, Value, Constraint, Place, Own),
        finish(Pending),
        (   choose(Constraint, Value, Place),
            propagate([tests])
        *-> search(Mode, Failures)
        ;   maplist(count_failure, [Own, Failures]),
            fail
        )
    ;   supply(Mode, Changed),
        (   Changed == true
        ->  propagate([tests]),
            search(Mode, Failures)
        ;   check_appropriateness
        )
    ).

next_choice(failures(0), Pending) :-
    !,
    next_queued(choices, Pending).
next_choice(_, Pending) :-
    queued(choices, Choices),
    hardest(Choices, Pending).

hardest([First|Choices], Hardest) :-
    foldl(harder, Choices, First, Found),
    Hardest = Found.

harder(Choice, Best, Hardest) :-
    arg(5, Choice, Failures),
    arg(5, Best, Most),
    (   Failures @>= Most
    ->  Hardest = Choice
    ;   Hardest = Best
    ).

count_failure(Failures) :-
    Failures = failures(Count0),
    Count is Count0+1,
    nb_setarg(1, Failures, Count).
