:- module(failed_steps,
          [ rule_slots/1,               % -Slots
            miss/6,                     % +Chart, +Slots, +Edge, +Tolerance, +Window, -Miss
            miss_cause/2,               % +Miss, -Cause
            forgiven_edge/3,            % +Miss, +Tolerance, -Edge
            tree_cost/2                 % +Tree, -Cost
          ]).
:- use_module(library(solution_sequences)).
:- use_module('../core/store').
:- use_module('../core/signature').
:- use_module('../parser/lean_unification').
:- use_module('../grammar/rules').
:- use_module('../parser/categories').
:- use_module('../parser/quick_check').
:- use_module(forgiving).
:- use_module(edge_trees).
:- use_module(trial_chart).

/** <module> Steps that fail by one clash, and how plausible each is

A miss is miss(Weight, Span, Status, Rule, PackedTrees, Suspicion).  Misses are
found on lean terms, which is quick, and forgiven on full ones, which is exact.
Suspicion is seen(Cost, Feature, WantedType, FoundType), or unseen(Cost) where
lean terms can't show the clash: it is a cycle, or lies in what they hide.

The _distance_ of a step counts the quick-check paths that clash.  It only
says what to try first, since one shared value can clash at many paths.
*/

% How many packed trees are searched for a clash that lean terms don't show.
max_unpacked(8).

%!  rule_slots(-Slots:list) is det.
%
%   Slots has slot(Rule, Kind, Index, Arity, IsKey, Code) for each daughter
%   of each rule.  The key daughter is the one that the parser takes first.

rule_slots(Slots) :-
    open_quick_check(Filter),
    findall(slot(Rule, Kind, Index, Arity, IsKey, Code),
            ( rule_kind(Rule, Kind),
              lean_daughters(Rule, Daughters),
              length(Daughters, Arity),
              nth0(Index, Daughters, Daughter),
              is_key(Rule, Index, Arity, IsKey),
              quick_code(Filter, 1, Daughter, Code) ),
            Slots).

lean_daughters(Rule, Daughters) :-
    derived(lean_daughters(Rule), Daughters, fact(lean_rule(Rule), _-Daughters)).

is_key(Rule, Index, Arity, IsKey) :-
    (   (   fact(rule_side(Rule), left)
        ->  Index =:= Arity-1
        ;   Index =:= 0
        )
    ->  IsKey = true
    ;   IsKey = false
    ).

%!  miss(+Chart, +Slots, +Edge, +Tolerance, +Window, -Miss) is nondet.
%
%   Miss has Edge in one of Slots and its other daughters from Chart, or is a
%   root condition on Edge.  Window is the range Nearest-Farthest of distances.

miss(Chart, _, edge(0-Length, phrase, _, _, Weight, Tree), _, 0-_,
     miss(Weight, 0-Length, phrase, root(Name), [Tree], unseen(0))) :-
    chart_length(Chart, Length),
    fact(roots, Names),
    member(Name, Names).
miss(Chart, Slots, Edge, Tolerance, Nearest-Farthest, Miss) :-
    Edge = edge(Span0, Status0, Category, Offered, Weight0, Tree),
    open_quick_check(Filter),
    item_term(Category, Node),
    member(slot(Rule, Kind, Index, Arity, _, Demanded), Slots),
    mother_status(Status0, Kind, Rule, Status),
    Distance0 is popcount(Offered /\ Demanded) * min(Arity, 2),
    Distance0 =< Farthest,
    has_room(Chart, Span0, Index, Arity),
    lean_daughters(Rule, Daughters),
    length(Before, Index),
    append(Before, [Daughter|After], Daughters),
    unify_forgiving(Tolerance, Index, Daughter, Node, [], Clashes0),
    reverse(Before, Leftward),
    Search = search(Chart, Filter, Tolerance, Farthest),
    Found0 = found(Span0, Distance0, Weight0, Clashes0),
    foldl(sister(Search, left), Leftward, Lefts, Found0, Found1),
    foldl(sister(Search, right), After, Rights, Found1, found(Span, Distance, Weight1, Clashes)),
    Distance >= Nearest,
    \+ ( Kind == spanning, chart_length(Chart, Length), Span \= 0-Length ),
    suspicion(Clashes, Rule, Daughters, Suspicion),
    arg(1, Suspicion, Guess),
    charged(Tolerance, Guess, Cost),
    sum_weights(Weight1, Cost-1, Weight),
    reverse(Lefts, Earlier),
    append(Earlier, [Tree|Rights], Trees),
    Miss = miss(Weight, Span, Status, Rule, Trees, Suspicion).

mother_status(phrase, Kind, _, phrase) :-
    memberchk(Kind, [phrasal, spanning]).
mother_status(word(Affixes), Kind, Rule, word(Left)) :-
    (   Kind == lexical
    ->  Left = Affixes
    ;   Affixes = [Rule|Left]
    ).

has_room(Chart, Start-End, Index, Arity) :-
    ( Index =:= 0 -> true ; once(neighbour(Chart, left, Start, _)) ),
    ( Index =:= Arity-1 -> true ; once(neighbour(Chart, right, End, _)) ).

sister(search(Chart, Filter, Tolerance, Farthest), Side, Wanted, Tree,
       found(Start0-End0, Distance0, Weight0, Clashes0),
       found(Start-End, Distance, Weight, Clashes)) :-
    quick_code(Filter, 1, Wanted, Demanded),
    (   Side == left
    ->  neighbour(Chart, left, Start0, Edge), Span = Start-_, End = End0
    ;   neighbour(Chart, right, End0, Edge), Span = _-End, Start = Start0
    ),
    Edge = edge(Span, _, Category, Offered, Own, Tree),
    Distance is Distance0 + popcount(Offered /\ Demanded),
    Distance =< Farthest,
    item_term(Category, Node),
    unify_forgiving(Tolerance, Side, Wanted, Node, Clashes0, Clashes),
    sum_weights(Weight0, Own, Weight).

suspicion([], Rule, Daughters, unseen(Cost)) :-
    \+ maplist(is_settled, Daughters),
    rule_cost(Rule, RuleCost),
    Cost is RuleCost+4.
suspicion([Latest|Earlier], Rule, _, seen(Cost, Feature, Wanted, Found)) :-
    last([Latest|Earlier], clash(_, Reversed, Wanted-_, Found-_, _)),
    last_feature(Reversed, Feature),
    maplist(arg(2), [Latest|Earlier], Paths),
    maplist(last_feature, Paths, All),
    sort(All, Features),
    length(Features, Count),
    step_cost(Rule, Reversed, Wanted, Found, StepCost),
    Cost is StepCost + 3*(Count-1).     % under different features, they are seldom one value

is_settled(Node) :-
    unify_lean(Node, Node, 0).

% A slip is likelier the less it changes: an atom, then a list's length, then a kind of
% value, then a kind of sign.  The last matters most to a rule with just one daughter.
step_cost(Rule, [], Wanted, _, Cost) :-
    Wanted \== -1,
    !,
    (   fact(rule_arity(Rule), 1)
    ->  Cost = 7
    ;   Cost = 9
    ).
step_cost(Rule, _, Wanted, Found, Cost) :-
    rule_cost(Rule, RuleCost),
    (   ( Wanted == -1 ; is_list_type(Wanted) ; is_list_type(Found) )
    ->  Change = 4
    ;   type_slots(Wanted, []), type_slots(Found, [])
    ->  Change = 1
    ;   Change = 5
    ),
    Cost is RuleCost+Change.

is_list_type(Type) :-
    fact(list_features, -(First, _, _, _)),
    feature_slot(full, Type, First, _).

% Nothing in the sentence asks for a rule that has no second daughter and no affix.
rule_cost(Rule, Cost) :-
    (   Rule = root(_)
    ->  Cost = 1
    ;   fact(rule_arity(Rule), 1), \+ rule_kind(Rule, affix)
    ->  Cost = 2
    ;   Cost = 0
    ).

%!  miss_cause(+Miss, -Cause) is nondet.
%
%   Cause is cause(Feature, Type) for either value of the clash that Miss was seen to have.

miss_cause(miss(_, _, _, _, _, seen(_, Feature, Wanted, Found)), cause(Feature, Type)) :-
    member(Type, [Found, Wanted]).

%!  forgiven_edge(+Miss, +Tolerance, -Edge) is nondet.
%
%   Edge is the mother of Miss, if full terms too have just one clash.

forgiven_edge(miss(_-Size, Span, Status, Rule, Packed, Suspicion), Tolerance, Edge) :-
    (   Suspicion = unseen(_)
    ->  max_unpacked(Most)
    ;   Most = 1
    ),
    once(( limit(Most, maplist(unpacked, Packed, Daughters)),
           forgiven_tree(Rule, Daughters, _) )),
    forgiven_tree(Rule, Daughters, Tree),
    Tree = forgiven(_, _, [at(_, Reversed, Wanted, Found)|_], Loser),
    (   Tolerance = cause(Feature, Type)
    ->  Loser == Type,
        ( Suspicion = seen(_, _, _, _) -> true ; last_feature(Reversed, Feature) )
    ;   true
    ),
    step_cost(Rule, Reversed, Wanted, Found, StepCost),
    charged(Tolerance, StepCost, Own),
    foldl(forgiven_steps, Daughters, Below, []),
    foldl(add_charge(Tolerance), Below, Own, Cost),
    tree_edge(Span, Status, Tree, Cost-Size, Edge).

% Where all clashes have one cause, only their number matters.
charged(Tolerance, StepCost, Cost) :-
    (   Tolerance = cause(_, _)
    ->  Cost = 2
    ;   Cost = StepCost
    ).

add_charge(Tolerance, _-(StepCost-_), Cost0, Cost) :-
    charged(Tolerance, StepCost, Charge),
    Cost is Cost0+Charge.

%!  tree_cost(+Tree, -Cost) is det.
%
%   How implausible it is that Tree was meant.  A cause counts in full once,
%   a little each time it recurs, and more when that is in another rule.

tree_cost(Tree, Cost) :-
    phrase(forgiven_steps(Tree), Steps),
    msort(Steps, Sorted),
    group_pairs_by_key(Sorted, Groups),
    foldl(add_cause, Groups, 0, Cost).

add_cause(_-Steps, Cost0, Cost) :-
    Steps = [Cheapest-_|Repeats],
    length(Repeats, RepeatCount),
    sort(2, @<, Steps, [_|OtherRules]),
    length(OtherRules, RuleCount),
    Cost is Cost0 + Cheapest + 0.5*RepeatCount + 1.5*RuleCount.

forgiven_steps(entry(_, _)) -->
    [].
forgiven_steps(rule(_, Daughters)) -->
    foldl(forgiven_steps, Daughters).
forgiven_steps(forgiven(Rule, Daughters, Places, Loser)) -->
    foldl(forgiven_place(Rule, Loser), Places),
    foldl(forgiven_steps, Daughters).

forgiven_place(Rule, Loser, at(_, Reversed, Wanted, Found)) -->
    { last_feature(Reversed, Feature),
      step_cost(Rule, Reversed, Wanted, Found, Cost)
    },
    [cause(Feature, Loser)-(Cost-Rule)].
