:- module(path_learning,
          [ learn_paths/0,
            spread_member/3             % +Size, +List, -Member
          ]).
:- use_module('../core/store').
:- use_module('../core/signature').
:- use_module('../core/nodes').
:- use_module(categories).
:- use_module(quick_check).

/** <module> Choosing quick-check paths from the failures that the filter let through
*/

max_paths(90).
max_path_length(14).
sampled_failures(200).

% Reading one path of this many new items costs as much as one failed unification.
items_per_failure(70).

%!  learn_paths is det.
%
%   Add the paths that would have paid for themselves in the steps tried so
%   far.  The categories must be forgotten afterwards: their codes are stale.

learn_paths :-
    findall(State-Category, ( tried_step(State, Category, -1), State > 0 ), Failed),
    findall(x, ( tried_step(_, _, Outcome), Outcome >= 0 ), Succeeded),
    sampled_failures(Size),
    findall(Clashes, ( spread_member(Size, Failed, Step), step_clashes(Step, Clashes) ), Sample),
    maplist(length, [Failed, Succeeded, Sample], [Failures, Successes, Sampled]),
    items_per_failure(Items),
    Least is max(2, Successes*Sampled // (Items*Failures + 1)),
    fact(quick_paths, Known),
    cover(Sample, Least, Known, Paths),
    (   Paths == Known
    ->  true
    ;   install_quick_check(Paths)
    ).

%!  spread_member(+Size, +List, -Member) is nondet.
%
%   About Size of the members, evenly spread, so that tuning is repeatable.

spread_member(Size, List, Member) :-
    msort(List, Sorted),
    length(Sorted, Length),
    Step is max(1, Length // Size),
    nth0(Index, Sorted, Member),
    Index mod Step =:= 0.

step_clashes(State-Category, Clashes) :-
    item_term(State, state(_, _, [_-Daughter|_])),
    item_term(Category, Node),
    max_path_length(Depth),
    clash_paths(Daughter, Node, Depth, [], Clashes, []).

clash_paths(Node1, Node2, Depth, Reversed) -->
    (   { is_unfilled(Node1) ; is_unfilled(Node2) }
    ->  []
    ;   { node_type(Node1, Type1),
          node_type(Node2, Type2),
          Type1 \== Type2,
          \+ are_compatible(Type1, Type2)
        }
    ->  { reverse(Reversed, Path) },
        [Path]
    ;   { Depth > 0, compound(Node1), compound(Node2) }
    ->  { functor(Node1, _, Arity), Left is Depth-1 },
        argument_clashes(Arity, Node1, Node2, Left, Reversed)
    ;   []
    ).

argument_clashes(1, _, _, _, _) -->
    !.
argument_clashes(Argument, Node1, Node2, Depth, Reversed) -->
    { arg(Argument, Node1, Value1),
      arg(Argument, Node2, Value2),
      Previous is Argument-1
    },
    clash_paths(Value1, Value2, Depth, [Argument|Reversed]),
    argument_clashes(Previous, Node1, Node2, Depth, Reversed).

% Greedy set cover: add the path that explains the most failures, while that is worth it.
cover(Failures, Least, Paths0, Paths) :-
    append(Failures, All),
    msort(All, Sorted),
    clumped(Sorted, Counts),
    (   length(Paths0, Chosen),
        max_paths(Most),
        Chosen < Most,
        sort(2, @>=, Counts, [Best-Count|_]),
        Count >= Least
    ->  exclude(memberchk(Best), Failures, Unexplained),
        cover(Unexplained, Least, [Best|Paths0], Paths)
    ;   Paths = Paths0
    ).
