:- module(forgiving,
          [ unify_forgiving/6,          % +Tolerance, +Daughter, ?Wanted, ?Found,
                                        % +Clashes0, -Clashes
            last_feature/2,             % +ReversedPath, ?Feature
            fill_daughters/4,           % +Tolerance, ?Wanted, ?Found, -Clashes
            repair/4,                   % +Clashes, -Loser, -Distinct, -Replacements
            repaired/3                  % +Replacements, +Mother, -Repaired
          ]).
:- use_module('../core/store').
:- use_module('../core/signature').
:- use_module('../core/nodes').
:- use_module('../core/descriptions').
:- use_module('../core/projection').
:- use_module('../core/clashes').

/** <module> Applying a rule as if one value had not clashed

A clash is clash(Daughter, ReversedPath, WantedType-Wanted, FoundType-Found,
Parts), where Daughter counts from 0.  A node that would contain itself is a
clash too: its WantedType is -1, and Wanted is a new variable.

What is forgiven is the two types, and the Parts of the two nodes that differ
because of those types.  Their other features must still unify, or one clash
high in a sign would excuse all that lies below it.

A _tolerance_ is `every` clash, or `one`, or cause(Feature, Type): one in which
Feature has that Type on either side.  Lean terms don't show which atoms are
shared, so `one` passes any clashes that have a type in common.  It takes
repair/4 to tell that they are one.
*/

% Both bound the walk through terms that have become cyclic.
max_depth(60).
max_occurrences(8).

%!  unify_forgiving(+Tolerance, +Daughter, ?Wanted, ?Found,
%!                  +Clashes0:list, -Clashes:list) is semidet.
%
%   Unify all that unifies, in either view.  Clashes has the latest first.

unify_forgiving(Tolerance, Daughter, Wanted, Found, Clashes0, Clashes) :-
    b_getval(term_view, View),
    meet(Wanted, Found, [], 0, task(Tolerance, Daughter, View), Clashes0, Clashes).

meet(Wanted, Found, Reversed, Depth, Task, Clashes0, Clashes) :-
    (   unify(Wanted, Found)
    ->  Clashes = Clashes0
    ;   arg(3, Task, full), is_same_node(Wanted, Found)
    ->  Clashes = Clashes0
    ;   max_depth(Depth)
    ->  arg(1, Task, every),
        Clashes = Clashes0
    ;   Deeper is Depth+1,
        node_type(Wanted, WantedType),
        node_type(Found, FoundType),
        (   arg(3, Task, View),
            unify_locally(View, Wanted, Found)
        ->  take_pending(Pending),
            meet_slots(Wanted, Found, Reversed, Deeper, Task, Clashes0, Clashes1),
            foldl(meet_constraint(Reversed, Deeper, Task), Pending, Clashes1, Clashes)
        ;   Task = task(Tolerance, Daughter, View),
            tolerates(Tolerance, Reversed, WantedType, FoundType, Clashes0),
            (   has_clashed(Wanted, Clashes0)
            ->  Common = []             % it may give way, so it mustn't impose its features
            ;   common_slots(View, WantedType, FoundType, Common)
            ),
            split_slots(Common, WantedType-Wanted, FoundType-Found, Parts, Slots),
            Clash = clash(Daughter, Reversed, WantedType-Wanted, FoundType-Found, Parts),
            meet_arguments(Slots, Wanted, Found, Reversed, Deeper, Task, [Clash|Clashes0], Clashes)
        )
    ).

has_clashed(Wanted, Clashes) :-
    member(clash(_, _, _-Earlier, _, _), Clashes),
    same_term(Earlier, Wanted).

meet_slots(Wanted, Found, Reversed, Depth, Task, Clashes0, Clashes) :-
    node_type(Wanted, Type),
    arg(3, Task, View),
    common_slots(View, Type, Type, Slots),
    meet_arguments(Slots, Wanted, Found, Reversed, Depth, Task, Clashes0, Clashes).

meet_arguments([], _, _, _, _, _, Clashes, Clashes).
meet_arguments([Feature-Argument|Slots], Wanted, Found, Reversed, Depth, Task, Clashes0, Clashes) :-
    arg(Argument, Wanted, WantedValue),
    arg(Argument, Found, FoundValue),
    meet(WantedValue, FoundValue, [Feature|Reversed], Depth, Task, Clashes0, Clashes1),
    meet_arguments(Slots, Wanted, Found, Reversed, Depth, Task, Clashes1, Clashes).

meet_constraint(Reversed, Depth, Task, Type-Node, Clashes0, Clashes) :-
    new_node(Type, Constraint),
    meet(Constraint, Node, Reversed, Depth, Task, Clashes0, Clashes).

tolerates(every, _, _, _, _).
tolerates(one, _, Type1, Type2, Earlier) :-
    (   Earlier = [clash(_, _, Wanted-_, Found-_, _)|_]
    ->  once(( member(Type, [Type1, Type2]), memberchk(Type, [Wanted, Found]) )),
        length(Earlier, Count),
        max_occurrences(Most),
        Count < Most
    ;   true
    ).
tolerates(cause(Feature, Type), Reversed, Type1, Type2, Earlier) :-
    memberchk(Type, [Type1, Type2]),
    once(( Earlier \== [] ; last_feature(Reversed, Feature) )),
    tolerates(one, Reversed, Type1, Type2, Earlier).

%!  last_feature(+ReversedPath, ?Feature) is semidet.
%
%   Feature is '' for the empty path.

last_feature([], '').
last_feature([Feature|_], Feature).

% A rule's daughters come last, so that a shared value is first met at its own path.
common_slots(View, Type1, Type2, Slots) :-
    (   integer(Type1), integer(Type2)
    ->  derived(common_slots(View, Type1, Type2), Slots,
                ( findall(Slot, common_slot(View, Type1, Type2, Slot), All),
                  partition(holds_daughters, All, Late, Early),
                  append(Early, Late, Slots) ))
    ;   Slots = []
    ).

common_slot(View, Type1, Type2, Feature-Argument) :-
    type_slots(Type1, Slots),
    member(slot(Feature, _, _), Slots),
    feature_slot(View, Type1, Feature, Argument),
    feature_slot(View, Type2, Feature, Argument).

holds_daughters(Feature-_) :-
    fact(daughters_path, [Feature|_]).

% Parts pairs the values that can't unify because of what one of the two types says.
split_slots([], _, _, [], []).
split_slots([Slot|Slots], WantedType-Wanted, FoundType-Found, Parts, Others) :-
    Slot = _-Argument,
    arg(Argument, Wanted, WantedValue),
    arg(Argument, Found, FoundValue),
    (   \+ fits(WantedValue, FoundValue),
        ( excludes(WantedType, Argument, FoundValue) ; excludes(FoundType, Argument, WantedValue) )
    ->  Parts = [WantedValue-FoundValue|Parts1], Others = Others1
    ;   Parts = Parts1, Others = [Slot|Others1]
    ),
    split_slots(Slots, WantedType-Wanted, FoundType-Found, Parts1, Others1).

excludes(Type, Argument, Value) :-
    new_node(Type, Constraint),
    arg(Argument, Constraint, Own),
    \+ fits(Own, Value).

fits(Node1, Node2) :-
    unify(Node1, Node2),
    acyclic_term(Node1).

%!  fill_daughters(+Tolerance, ?Wanted:list, ?Found:list, -Clashes:list) is semidet.
%
%   Unify full terms in pairs, from left to right.  Clashes are in that order.

fill_daughters(Tolerance, Wanted, Found, Clashes) :-
    foldl(fill_daughter(Tolerance), Wanted, Found, 0-[], _-Latest),
    (   Latest == [],
        nth0(Daughter, Found, Node),
        cycle_path(Node, Path)
    ->  cycle_clash(Daughter, Node, Path, Clash),
        Clashes = [Clash]
    ;   reverse(Latest, Clashes)
    ).

fill_daughter(Tolerance, Wanted, Found, Daughter-Clashes0, Next-Clashes) :-
    unify_forgiving(Tolerance, Daughter, Wanted, Found, Clashes0, Clashes),
    Next is Daughter+1.

cycle_clash(Daughter, Node, Round, clash(Daughter, Reversed, (-1)-_, Type-Value, Parts)) :-
    existing_value(Round, Node, Value),
    once(( append(Path, _, Round),
           existing_value(Path, Node, Passed),
           is_same_node(Passed, Value) )),
    reverse(Path, Reversed),
    node_type(Value, Type),
    (   append([Feature|Others], [_], Path)
    ->  existing_value([Feature|Others], Node, Holder),
        Parts = [_-Holder]              % a difference list, whose length is now open
    ;   Parts = []
    ).

%!  repair(+Clashes:list, -Loser, -Distinct:list, -Replacements:list(pair)) is nondet.
%
%   Clashes are mended if nodes of the type Loser give way to their opposites.
%   That is one node, or one at the same feature of each of several daughters,
%   as when a word occurs twice.  Distinct has a clash for each such node.

repair(Clashes, Loser, Distinct, Replacements) :-
    Clashes = [clash(_, Reversed, WantedType-_, FoundType-_, _)|_],
    member(Loser, [FoundType, WantedType]),
    Loser \== -1,
    give_way(Clashes, Loser, Distinct, Replacements),
    last_feature(Reversed, Feature),
    forall(member(clash(_, Path, _, _, _), Distinct), last_feature(Path, Feature)),
    sort(1, @<, Distinct, Distinct).

give_way([], _, [], []).
give_way([Clash|Clashes], Loser, [Clash|Distinct], [Old-New|Replacements]) :-
    (   Clash = clash(_, _, Loser-Old, _-New, Parts)
    ->  true
    ;   Clash = clash(_, _, _-New, Loser-Old, Swapped),
        transpose_pairs(Swapped, Parts)
    ),
    partition(involves(Old), Clashes, Same, Others),
    maplist(opposite(Old), Same, Opposites),
    maplist(unify(New), Opposites),
    append(Parts, Later, Replacements),
    give_way(Others, Loser, Distinct, Later).

involves(Node, Clash) :-
    opposite(Node, Clash, _).

opposite(Node, clash(_, _, _-Wanted, _-Found, _), Opposite) :-
    (   is_same_node(Node, Wanted)
    ->  Opposite = Found
    ;   is_same_node(Node, Found),
        Opposite = Wanted
    ).

%!  repaired(+Replacements:list(pair), +Mother, -Repaired) is semidet.
%
%   Repaired is the full term Mother after Replacements.  Most mothers keep
%   nothing of what clashed, and then they needn't be copied.

repaired(Replacements, Mother, Repaired) :-
    term_variables(Mother, Variables),
    (   member(Old-_, Replacements),
        node_identity(Old, Identity),
        member(Variable, Variables),
        Variable == Identity
    ->  project_replacing(Replacements, Mother, Repaired)
    ;   Repaired = Mother
    ),
    acyclic_term(Repaired).
