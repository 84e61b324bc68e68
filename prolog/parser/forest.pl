:- module(forest,
          [ chart_forest/3,             % +Chart, +Tops, -Numbers
            forest_is_cyclic/0,
            forest_size/1,              % -Size
            forest_node/2,              % +Number, -Node
            add_forest_node/2,          % +Node, -Number
            derivation_count/2,         % +Number, -Count
            forest_table/2              % +Numbers, -Table
          ]).
:- use_module('../core/store').
:- use_module(categories).
:- use_module(chart).
:- use_module('../grammar/rules').
:- use_module(limits).

/** <module> The packed forest: the part of the chart that lies under some edges

Nodes are numbered from 1, daughters before mothers unless there is a cycle.
A node is node(Span, Category, Expansions), and an expansion is entry(Name) or
rule(Rule, Exact, Daughters), where Exact is 1 if the lean unifications were.
*/

%!  chart_forest(+Chart, +Tops:list, -Numbers:list) is det.
%
%   Start a new forest with all that lies under each Span-Item of Tops.

chart_forest(Chart, Tops, Numbers) :-
    clear_table(forest),
    store_table(forest, Forest),
    b_setval(forest, Forest),
    trie_insert(Forest, size, 0),
    maplist(visit(Chart), Tops, References),
    resolve_cycles(Forest),
    maplist(resolved(Forest), References, Numbers).

% A node on the path from the top is referred to as pending(Edge) until it has a number.
visit(Chart, Edge, Reference) :-
    b_getval(forest, Forest),
    (   trie_lookup(Forest, Edge, Known)
    ->  (   Known == pending
        ->  trie_update(Forest, cyclic, true),
            Reference = pending(Edge)
        ;   Reference = Known
        )
    ;   trie_insert(Forest, Edge, pending),
        check_time,
        Edge = Span-Item,
        item_ways(Chart, Span, Item, Ways),
        (   Ways == [word]
        ->  visit(Chart, Span-word([], Item), Reference)
        ;   expand_ways(Ways, Chart, Edge, All, []),
            without_twins(All, Expansions),
            item_category(Item, Category),
            add_forest_node(node(Span, Category, Expansions), Reference)
        ),
        put_value(Forest, Edge, Reference)
    ).

item_category(word(_, Category), Category) :-
    !.
item_category(Category, Category).

% NLTK has one edge for two rules that come out alike over the same daughters.
without_twins(Expansions, Distinct) :-
    (   Expansions = [_, _|_], fact(is_typed, 0)
    ->  msort(Expansions, Ordered),
        map_list_to_pairs(twin_key, Ordered, Keyed),
        sort(1, @<, Keyed, Unique),
        pairs_values(Unique, Distinct)
    ;   Distinct = Expansions
    ).

twin_key(entry(Name), entry(Name)).
twin_key(rule(Rule, _, Daughters), Shape-Daughters) :-
    fact(rule_shape(Rule), Shape).

expand_ways([], _, _, Expansions, Expansions).
expand_ways([Way|Ways], Chart, Edge, Expansions0, Expansions) :-
    expand_way(Way, Chart, Edge, Expansions0, Expansions1),
    expand_ways(Ways, Chart, Edge, Expansions1, Expansions).

expand_way(entry(Name), _, _, [entry(Name)|Expansions], Expansions).
expand_way(empty(Rule), _, _, [rule(Rule, 1, [])|Expansions], Expansions).
expand_way(word, Chart, Span-Category, Expansions0, Expansions) :-
    Word = word([], Category),
    item_ways(Chart, Span, Word, Ways),
    expand_ways(Ways, Chart, Span-Word, Expansions0, Expansions).
expand_way(lexical(Rule, Outcome, Item), Chart, Edge, Expansions0, Expansions) :-
    expand_way(first(Rule, Outcome, Item), Chart, Edge, Expansions0, Expansions).
expand_way(first(Rule, Outcome, Item), Chart, Span-_, Expansions0, Expansions) :-
    unwind(first(Rule, Outcome, Item), Span, Chart, 1, [], Expansions0, Expansions).
expand_way(next(StateSpan, State, Span, Item, Outcome), Chart, Own-_, Expansions0, Expansions) :-
    unwind(next(StateSpan, State, Span, Item, Outcome), Own, Chart, 1, [], Expansions0, Expansions).

% Follow states back to their rule.  Later are the daughters that were found after these.
unwind(first(Rule, Outcome, Item), Span, Chart, Exact0, Later,
       [rule(Rule, Exact, Daughters)|Expansions], Expansions) :-
    still_exact(Outcome, Exact0, Exact),
    visit(Chart, Span-Item, Key),
    (   fact(rule_side(Rule), left)
    ->  reverse([Key|Later], Daughters)
    ;   Daughters = [Key|Later]
    ).
unwind(next(StateSpan, State, Span, Item, Outcome), _, Chart, Exact0, Later,
       Expansions0, Expansions) :-
    still_exact(Outcome, Exact0, Exact),
    visit(Chart, Span-Item, Daughter),
    (   integer(State)
    ->  item_ways(Chart, StateSpan, State, Ways)
    ;   Ways = State
    ),
    unwind_all(Ways, StateSpan, Chart, Exact, [Daughter|Later], Expansions0, Expansions).

unwind_all([], _, _, _, _, Expansions, Expansions).
unwind_all([Way|Ways], Span, Chart, Exact, Later, Expansions0, Expansions) :-
    unwind(Way, Span, Chart, Exact, Later, Expansions0, Expansions1),
    unwind_all(Ways, Span, Chart, Exact, Later, Expansions1, Expansions).

still_exact(Outcome, Exact0, Exact) :-
    (   is_exact_outcome(Outcome)
    ->  Exact = Exact0
    ;   Exact = 0
    ).

% In an untyped grammar, as in NLTK, a tree never has an edge below itself.
resolve_cycles(Forest) :-
    (   forest_is_cyclic
    ->  forest_size(Size),
        forall(between(1, Size, Number),
               ( forest_node(Number, node(Span, Category, Expansions0)),
                 convlist(resolved_expansion(Forest), Expansions0, Expansions),
                 put_value(Forest, Number, node(Span, Category, Expansions)) )),
        (   fact(is_typed, 1)
        ->  true
        ;   trie_delete(Forest, cyclic, _)
        )
    ;   true
    ).

resolved_expansion(_, entry(Name), entry(Name)).
resolved_expansion(Forest, rule(Rule, Exact, References), rule(Rule, Exact, Numbers)) :-
    (   fact(is_typed, 1)
    ->  maplist(resolved(Forest), References, Numbers)
    ;   maplist(integer, References),
        Numbers = References
    ).

resolved(Forest, Reference, Number) :-
    (   Reference = pending(Edge)
    ->  trie_lookup(Forest, Edge, Number)
    ;   Number = Reference
    ).

%!  forest_is_cyclic is semidet.

forest_is_cyclic :-
    b_getval(forest, Forest),
    trie_lookup(Forest, cyclic, _).

%!  forest_size(-Size) is det.

forest_size(Size) :-
    b_getval(forest, Forest),
    trie_lookup(Forest, size, Size).

%!  forest_node(+Number, -Node) is det.

forest_node(Number, Node) :-
    b_getval(forest, Forest),
    table_value(Forest, Number, Node).

%!  add_forest_node(+Node, -Number) is det.

add_forest_node(Node, Number) :-
    b_getval(forest, Forest),
    trie_lookup(Forest, size, Size),
    Number is Size+1,
    trie_update(Forest, size, Number),
    trie_insert(Forest, Number, Node).

%!  derivation_count(+Number, -Count) is det.
%
%   The number of trees under a node that has no cycle below it.

derivation_count(Number, Count) :-
    b_getval(forest, Forest),
    Key is -Number,
    (   trie_lookup(Forest, Key, Known)
    ->  Count = Known
    ;   table_value(Forest, Number, node(_, _, Expansions)),
        sum_expansions(Expansions, 0, Count),
        trie_insert(Forest, Key, Count)
    ).

sum_expansions([], Count, Count).
sum_expansions([Expansion|Expansions], Count0, Count) :-
    (   Expansion = rule(_, _, Daughters)
    ->  multiply_counts(Daughters, 1, Own)
    ;   Own = 1
    ),
    Count1 is Count0+Own,
    sum_expansions(Expansions, Count1, Count).

multiply_counts([], Product, Product).
multiply_counts([Number|Numbers], Product0, Product) :-
    derivation_count(Number, Count),
    Product1 is Product0*Count,
    multiply_counts(Numbers, Product1, Product).

%!  forest_table(+Numbers:list, -Table:list) is det.
%
%   Table has a row [Number, Start, End|Expansions] for each node at or under
%   Numbers.  An expansion is [Name|Daughters], and an empty span is 0 to 0.

forest_table(Numbers, Table) :-
    trie_new(Listed),
    call_cleanup(foldl(list_node(Listed), Numbers, Table, []), trie_destroy(Listed)).

list_node(Listed, Number, Rows0, Rows) :-
    (   trie_insert(Listed, Number, true)
    ->  forest_node(Number, node(Span, _, Expansions)),
        (   Span = Start-End
        ->  true
        ;   Start = 0, End = 0
        ),
        foldl(list_expansion(Listed), Expansions, Listings, Rows0, [Row|Rows]),
        Row = [Number, Start, End|Listings]
    ;   Rows0 = Rows
    ).

list_expansion(_, entry(Name), [Name], Rows, Rows) :-
    !.
list_expansion(Listed, rule(Rule, _, Daughters), [Name|Daughters], Rows0, Rows) :-
    rule_name(Rule, Name),
    foldl(list_node(Listed), Daughters, Rows0, Rows).
