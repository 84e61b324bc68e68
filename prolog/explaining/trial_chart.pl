:- module(trial_chart,
          [ trial_chart/3,              % +Length, +TrueEdges, -Chart
            chart_length/2,             % +Chart, -Length
            chart_edge/2,               % +Chart, -Edge
            neighbour/4,                % +Chart, +Side, +Position, -Edge
            tree_edge/5,                % +Span, +Status, +Tree, +Weight, -Edge
            add_item/2,                 % +Chart, +Item
            successor/3,                % +Chart, +Item, -Next
            parse_tree/3,               % +Chart, +Edge, -Tree
            sum_weights/3               % +Weight1, +Weight2, -Sum
          ]).
:- use_module(library(solution_sequences)).
:- use_module('../core/store').
:- use_module('../grammar/rules').
:- use_module('../parser/categories').
:- use_module(edge_trees).

/** <module> A finished chart that takes further edges, until backtracking

It asks what would have become of an edge that the parser did not build.  An
item is

  - edge(Start-End, Status, Category, Code, Weight, PackedTree), or
  - waiting(Start-End, State, Info, Exact, Weight, Rule, PackedTrees): a rule
    with some of its daughters, the latest first.

See categories.pl for Category, Code, State and Info, and edge_trees.pl for
Status and trees.  Weight is Cost-Size: of the forgiven clashes, and in nodes.
Every edge is true of full terms, since inexact steps are redone at once.
*/

% How many of the trees that an inexact step's daughters pack are tried.
max_unpacked(16).

%!  trial_chart(+Length, +TrueEdges:list, -Chart) is det.

trial_chart(Length, TrueEdges, Chart) :-
    Chart = chart(Length, Starting, Ending, Words, Leftward, Rightward),
    maplist(empty_shelves(Length), [Starting, Ending, Words, Leftward, Rightward]),
    findall(Edge, ( member(Found, TrueEdges), placed_edge(Length, Found, Edge) ), Edges),
    maplist(shelve(Chart), Edges),
    findall(Waiting, ( member(Edge, Edges), begun_rule(Chart, Edge, Waiting) ), Begun),
    add_waiting(Begun, Chart).

empty_shelves(Length, Shelves) :-
    findall([], between(0, Length, _), Empty),
    Shelves =.. [shelves|Empty].

placed_edge(Length, found(Where, Status, Category, Number),
            edge(Span, Status, Category, Code, 0-Size, packed(Number))) :-
    (   Where == empty
    ->  between(0, Length, Position),
        Span = Position-Position
    ;   Span = Where
    ),
    item_info(Category, category(Code)),
    edge_size(Number, Size).

add_waiting([], _).
add_waiting([Waiting|Agenda], Chart) :-
    (   add_item(Chart, Waiting)
    ->  findall(Next, ( continued(Chart, Waiting, Step), still_waiting(Step, Next) ), Later, Agenda)
    ;   Later = Agenda
    ),
    add_waiting(Later, Chart).

begun_rule(Chart, Edge, Waiting) :-
    begun(Chart, [left, right], Edge, Step),
    still_waiting(Step, Waiting).

%!  chart_length(+Chart, -Length) is det.

chart_length(Chart, Length) :-
    arg(1, Chart, Length).

%!  chart_edge(+Chart, -Edge) is nondet.

chart_edge(chart(_, Starting, _, Words, _, _), Edge) :-
    member(Shelves, [Words, Starting]),
    arg(_, Shelves, Edges),
    member(Edge, Edges).

%!  neighbour(+Chart, +Side, +Position, -Edge) is nondet.
%
%   Edge is a phrase to the `left` or `right` of Position.

neighbour(chart(_, Starting, Ending, _, _, _), Side, Position, Edge) :-
    (   Side == right
    ->  shelved(Starting, Position, Edge)
    ;   shelved(Ending, Position, Edge)
    ).

shelved(Shelves, Position, Item) :-
    Place is Position+1,
    arg(Place, Shelves, Items),
    member(Item, Items).

%!  tree_edge(+Span, +Status, +Tree, +Weight, -Edge) is semidet.

tree_edge(Span, Status, Tree, Weight, edge(Span, Status, Category, Code, Weight, Tree)) :-
    tree_category(Tree, Category),
    item_info(Category, category(Code)).

%!  add_item(+Chart, +Item) is semidet.
%
%   Fails if Chart already has an item that does as well.

add_item(Chart, Item) :-
    once(place(Item, Chart, Shelves, Position)),
    Place is Position+1,
    arg(Place, Shelves, Items),
    (   Item = edge(Span, Status, Category, _, _, _)
    ->  \+ memberchk(edge(Span, Status, Category, _, _, _), Items)
    ;   Item = waiting(Span, State, _, Exact, _, _, _),
        \+ ( Exact == true, memberchk(waiting(Span, State, _, true, _, _, _), Items) )
    ),
    shelve(Chart, Item).

shelve(Chart, Item) :-
    (   Item = edge(Start-End, phrase, _, _, _, _)
    ->  Chart = chart(_, Starting, Ending, _, _, _),
        push(Starting, Start, Item),
        push(Ending, End, Item)
    ;   once(place(Item, Chart, Shelves, Position)),
        push(Shelves, Position, Item)
    ).

place(edge(Start-_, phrase, _, _, _, _), chart(_, Shelves, _, _, _, _), Shelves, Start).
place(edge(Start-_, word(_), _, _, _, _), chart(_, _, _, Shelves, _, _), Shelves, Start).
place(waiting(Start-_, _, state(left, _, _), _, _, _, _), Chart, Shelves, Start) :-
    arg(5, Chart, Shelves).
place(waiting(_-End, _, state(right, _, _), _, _, _, _), Chart, Shelves, End) :-
    arg(6, Chart, Shelves).

push(Shelves, Position, Item) :-
    Place is Position+1,
    arg(Place, Shelves, Items),
    setarg(Place, Shelves, [Item|Items]).

%!  successor(+Chart, +Item, -Next) is nondet.
%
%   Next follows from Item and what Chart holds, with no clash forgiven.

successor(_, edge(Span, word([]), Category, Code, Weight, Tree),
          edge(Span, phrase, Category, Code, Weight, Tree)).
successor(Chart, Item, Next) :-
    step(Chart, Item, Step),
    (   still_waiting(Step, Waiting)
    ->  Next = Waiting
    ;   completed(Chart, Step, Next)
    ).

% A step is step(Span, Status, Outcome, Exact, Weight, Rule, Trees), just taken.
step(_, edge(Span, word(Affixes), Category, _, Weight, Tree),
     step(Span, word(Left), Outcome, true, Weight, Rule, [Tree])) :-
    (   first_steps(lexical, Category, Firsts),
        member(Rule-Outcome, Firsts),
        Left = Affixes
    ;   Affixes = [Rule|Left],
        advance(Rule, Category, Outcome)
    ).
step(Chart, Edge, Step) :-
    begun(Chart, [unary, left, right], Edge, Step).
step(chart(_, _, _, _, Leftward, Rightward), Edge, Step) :-
    Edge = edge(Start-End, phrase, _, _, _, _),
    ( shelved(Rightward, Start, Waiting) ; shelved(Leftward, End, Waiting) ),
    taken(Waiting, Edge, Step).
step(Chart, Waiting, Step) :-
    continued(Chart, Waiting, Step).

begun(Chart, Kinds, edge(Span, phrase, Category, _, Weight, Tree),
      step(Span, phrase, Outcome, true, Weight, Rule, [Tree])) :-
    member(Kind, Kinds),
    (   Kind == unary
    ->  true
    ;   side_position(Kind, Span, Position),
        once(neighbour(Chart, Kind, Position, _))
    ->  true
    ;   Kind == left
    ->  Span \= 0-_
    ;   chart_length(Chart, Length), Span \= _-Length
    ),
    first_steps(Kind, Category, Firsts),
    member(Rule-Outcome, Firsts).

side_position(left, Start-_, Start).
side_position(right, _-End, End).

continued(Chart, Waiting, Step) :-
    Waiting = waiting(Span, _, state(Side, _, _), _, _, _, _),
    side_position(Side, Span, Position),
    neighbour(Chart, Side, Position, Edge),
    taken(Waiting, Edge, Step).

taken(waiting(Start1-End1, State, state(_, Slot, Demanded), Exact, Weight1, Rule, Trees),
      edge(Start2-End2, _, Category, Offered, Weight2, Tree),
      step(Start-End, phrase, Outcome, Exact, Weight, Rule, [Tree|Trees])) :-
    getbit(Offered, Slot) =:= 0,
    Offered /\ Demanded =:= 0,
    advance(State, Category, Outcome),
    Start is min(Start1, Start2),
    End is max(End1, End2),
    sum_weights(Weight1, Weight2, Weight).

%!  sum_weights(+Weight1, +Weight2, -Sum) is det.

sum_weights(Cost1-Size1, Cost2-Size2, Cost-Size) :-
    Cost is Cost1+Cost2,
    Size is Size1+Size2.

still_waiting(step(Span, _, Outcome, Exact0, Weight, Rule, Trees),
              waiting(Span, State, Info, Exact, Weight, Rule, Trees)) :-
    outcome_item(Outcome, State),
    item_info(State, Info),
    Info = state(_, _, _),
    exactness(Exact0, Outcome, Exact).

exactness(Exact0, Outcome, Exact) :-
    (   is_exact_outcome(Outcome)
    ->  Exact = Exact0
    ;   Exact = false
    ).

completed(Chart, step(Span, Status, Outcome, Exact, Weight0, Rule, Latest), Edge) :-
    \+ ( rule_kind(Rule, spanning), chart_length(Chart, Length), Span \= 0-Length ),
    (   fact(rule_side(Rule), left)
    ->  Daughters = Latest
    ;   reverse(Latest, Daughters)
    ),
    sum_weights(Weight0, 0-1, Weight),
    (   exactness(Exact, Outcome, true)
    ->  outcome_item(Outcome, Category),
        item_info(Category, category(Code)),
        Edge = edge(Span, Status, Category, Code, Weight, rule(Rule, Daughters))
    ;   true_tree(rule(Rule, Daughters), Tree),
        tree_edge(Span, Status, Tree, Weight, Edge)
    ).

true_tree(Packed, Tree) :-
    max_unpacked(Most),
    limit(Most, unpacked(Packed, Tree)),
    tree_term(Tree, _),
    !.

%!  parse_tree(+Chart, +Edge, -Tree) is semidet.
%
%   Edge spans the sentence and meets the root condition at the top of Tree.

parse_tree(Chart, edge(0-Length, phrase, Category, _, _, Packed), Tree) :-
    chart_length(Chart, Length),
    (   Packed = forgiven(root(_), _, _, _)
    ->  Tree = Packed
    ;   advance(0, Category, _),
        fact(roots, Names),
        member(Name, Names),
        true_tree(rule(root(Name), [Packed]), Tree)
    ->  true
    ).
