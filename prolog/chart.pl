:- module(chart,
          [ build_chart/3,              % +Length, +Hypotheses, -Chart
            chart_span/2,               % +Chart, -Span
            span_categories/3,          % +Chart, +Span, -Categories
            item_ways/4                 % +Chart, +Span, +Item, -Ways
          ]).
:- use_module(store).
:- use_module(categories).
:- use_module(words).
:- use_module(limits).

/** <module> The chart: which items lie over which words, and how they got there

Cells are filled bottom-up, left to right.  A span is Start-End, or `empty`
for what lies over no word, which is the same everywhere.  A _way_ to an item is

  - first(Rule, Outcome, Category): a rule's first daughter, in the same span;
  - next(StateSpan, State, CategorySpan, Category, Outcome): a later one;
  - `word`: the finished lexical item of that category;
  - empty(Rule), or one of the ways in words.pl.

A cell is cell(Span, Offers, Leftward, Rightward, Steps, Fillers, Index).  Offers
has Category-Code, and the two sides have wants(State, Slot, Code).  Fillers and
Index are filled on demand: the offers that fit each slot, and the ways by item.
*/

%!  build_chart(+Length, +Hypotheses, -Chart) is det.

build_chart(Length, Hypotheses, Chart) :-
    lexical_edges(Hypotheses, Words),
    clear_table(seen_items),
    store_table(seen_items, Seen),
    fact(slot_count, Slots),
    functor(Rows, rows, Length),
    Chart = chart(Length, Rows, Empty, Slots, Seen),
    empty_cell(Chart, Empty),
    fill_rows(1, Chart, Words).

fill_rows(End, Chart, Words) :-
    Chart = chart(Length, Rows, _, _, _),
    (   End > Length
    ->  true
    ;   functor(Row, row, End),
        arg(End, Rows, Row),
        Start is End-1,
        fill_row(Start, End, [], Row, Chart, Words),
        Next is End+1,
        fill_rows(Next, Chart, Words)
    ).

% Rights are the cells that end at End and hold anything, longest first.
fill_row(Start, End, Rights, Row, Chart, Words) :-
    (   Start < 0
    ->  true
    ;   check_time,
        Place is Start+1,
        arg(2, Chart, Rows),
        combine_splits(Rights, Place, Rows, Steps, Lexical),
        word_steps(Start-End, Words, Lexical, WordSteps),
        complete_cell(Steps, WordSteps, Start-End, Chart, Cell),
        arg(Place, Row, Cell),
        (   Cell = cell(_, [], [], _, _, _, _)
        ->  Longer = Rights
        ;   Longer = [Cell|Rights]
        ),
        Earlier is Start-1,
        fill_row(Earlier, End, Longer, Row, Chart, Words)
    ).

word_steps(Span, Words, Steps, WordSteps) :-
    (   memberchk(Span-words(Categories, WordSteps), Words)
    ->  findall(Category-word, member(Category, Categories), Steps)
    ;   Steps = [], WordSteps = []
    ).

combine_splits([], _, _, Steps, Steps).
combine_splits([Right|Rights], Place, Rows, Steps0, Steps) :-
    Right = cell((Middle-_), _, Leftward, _, _, _, _),
    arg(Middle, Rows, Row),
    arg(Place, Row, Left),
    Left = cell(LeftSpan, _, _, Rightward, _, _, _),
    arg(1, Right, RightSpan),
    combine(Rightward, LeftSpan, Right, Steps0, Steps1),
    combine(Leftward, RightSpan, Left, Steps1, Steps2),
    combine_splits(Rights, Place, Rows, Steps2, Steps).

combine(Wants, StateSpan, cell(Span, Offers, _, _, _, Fillers, _), Steps0, Steps) :-
    (   Offers == []
    ->  Steps0 = Steps
    ;   combine_states(Wants, Offers, Fillers, StateSpan, Span, Steps0, Steps)
    ).

combine_states([], _, _, _, _, Steps, Steps).
combine_states([wants(State, Slot, Code)|Wants], Offers, Fillers, StateSpan, Span, Steps0, Steps) :-
    arg(Slot, Fillers, Fitting),
    (   var(Fitting)
    ->  fitting_offers(Offers, Slot, Fitting)
    ;   true
    ),
    combine_offers(Fitting, Code, State, StateSpan, Span, Steps0, Steps1),
    combine_states(Wants, Offers, Fillers, StateSpan, Span, Steps1, Steps).

fitting_offers([], _, []).
fitting_offers([Offer|Offers], Slot, Fitting) :-
    Offer = _-Code,
    (   getbit(Code, Slot) =:= 0
    ->  Fitting = [Offer|Rest]
    ;   Fitting = Rest
    ),
    fitting_offers(Offers, Slot, Rest).

combine_offers([], _, _, _, _, Steps, Steps).
combine_offers([Category-Offered|Offers], Demanded, State, StateSpan, Span, Steps0, Steps) :-
    (   Offered /\ Demanded =:= 0,
        advance(State, Category, Outcome)
    ->  Item is Outcome>>2,
        Steps0 = [Item-next(StateSpan, State, Span, Category, Outcome)|Steps1]
    ;   Steps0 = Steps1
    ),
    combine_offers(Offers, Demanded, State, StateSpan, Span, Steps1, Steps).

% Add the items of Steps, and all that follows from them over the same span.
complete_cell([], [], Span, _, cell(Span, [], [], [], [], none, _)) :-
    !.
complete_cell(Steps, WordSteps, Span, Chart, Cell) :-
    Chart = chart(_, _, _, Slots, _),
    functor(Fillers, fillers, Slots),
    Cell = cell(Span, Offers, Leftward, Rightward, AllSteps, Fillers, _),
    span_scope(Span, Chart, Scope),
    close_cell(Steps, Scope, 0, Infos, AllSteps, WordSteps),
    sort_items(Infos, Offers, Leftward, Rightward).

% Kinds are those of the rules that have room on their side.
span_scope(Span, chart(Length, _, Empty, _, Seen), scope(Span, Base, Seen, Kinds, Whole, Empty)) :-
    Span = Start-End,
    Base is (Start*(Length+1) + End)<<26,
    (   Empty \= cell(_, [], _, _, _, _, _)
    ->  Kinds = [unary, left, right]
    ;   Start =:= 0
    ->  ( End =:= Length -> Kinds = [unary] ; Kinds = [unary, right] )
    ;   ( End =:= Length -> Kinds = [unary, left] ; Kinds = [unary, left, right] )
    ),
    (   End-Start =:= Length
    ->  Whole = true
    ;   Whole = false
    ).

close_cell([], _, _, [], Steps, Steps) :-
    !.
close_cell(Latest, Scope, Depth, Infos, Steps0, Steps) :-
    check_chain(Depth),
    add_items(Latest, Scope, Infos, LaterInfos, Steps0, Steps1, Next, 0, Count),
    spend_edges(Count),
    Deeper is Depth+1,
    close_cell(Next, Scope, Deeper, LaterInfos, Steps1, Steps).

add_items([], _, Infos, Infos, Steps, Steps, [], Count, Count).
add_items([Step|Latest], Scope, Infos0, Infos, Steps0, Steps, Next, Count0, Count) :-
    Step = Item-Way,
    Scope = scope(_, Base, Seen, _, Whole, _),
    Key is Base \/ Item,
    (   Whole == false, needs_whole_input(Way)
    ->  Infos1 = Infos0, Steps1 = Steps0, Next1 = Next, Count1 = Count0
    ;   Steps0 = [Step|Steps1],
        (   trie_insert(Seen, Key, true)
        ->  item_info(Item, Info),
            Infos0 = [Item-Info|Infos1],
            Count1 is Count0+1,
            consequences(Info, Item, Scope, Next, Next1)
        ;   Infos1 = Infos0, Next1 = Next, Count1 = Count0
        )
    ),
    add_items(Latest, Scope, Infos1, Infos, Steps1, Steps, Next1, Count1, Count).

needs_whole_input(first(_, Outcome, _)) :-
    Outcome /\ 2 =\= 0.
needs_whole_input(next(_, _, _, _, Outcome)) :-
    Outcome /\ 2 =\= 0.

consequences(category(Code), Category, scope(Span, _, _, Kinds, _, Empty), Steps0, Steps) :-
    begin_rules(Kinds, Category, Steps0, Steps1),
    Empty = cell(_, _, Leftward, Rightward, _, _, _),
    take_after_empty(Leftward, Category-Code, Span, Steps1, Steps2),
    take_after_empty(Rightward, Category-Code, Span, Steps2, Steps).
consequences(state(_, Slot, Code), State, scope(Span, _, _, _, _, Empty), Steps0, Steps) :-
    combine([wants(State, Slot, Code)], Span, Empty, Steps0, Steps).

begin_rules([], _, Steps, Steps).
begin_rules([Kind|Kinds], Category, Steps0, Steps) :-
    first_steps(Kind, Category, Firsts),
    first_ways(Firsts, Category, Steps0, Steps1),
    begin_rules(Kinds, Category, Steps1, Steps).

first_ways([], _, Steps, Steps).
first_ways([Rule-Outcome|Firsts], Category, [Item-first(Rule, Outcome, Category)|Steps0], Steps) :-
    Item is Outcome>>2,
    first_ways(Firsts, Category, Steps0, Steps).

take_after_empty([], _, _, Steps, Steps).
take_after_empty([wants(State, Slot, Demanded)|Wants], Offer, Span, Steps0, Steps) :-
    fitting_offers([Offer], Slot, Fitting),
    combine_offers(Fitting, Demanded, State, empty, Span, Steps0, Steps1),
    take_after_empty(Wants, Offer, Span, Steps1, Steps).

sort_items([], [], [], []).
sort_items([Item-Info|Infos], Offers, Leftward, Rightward) :-
    (   Info = category(Code)
    ->  Offers = [Item-Code|Offers1], Leftward = Leftward1, Rightward = Rightward1
    ;   Info = state(left, Slot, Code)
    ->  Offers = Offers1, Leftward = [wants(Item, Slot, Code)|Leftward1], Rightward = Rightward1
    ;   Info = state(right, Slot, Code),
        Offers = Offers1, Leftward = Leftward1, Rightward = [wants(Item, Slot, Code)|Rightward1]
    ),
    sort_items(Infos, Offers1, Leftward1, Rightward1).

% Its items combine with each other, so it is rebuilt from its steps until it has them all.
empty_cell(Chart, Empty) :-
    findall(Category-empty(Rule), empty_category(Rule, Category), Seeds),
    grow_empty_cell(Seeds, Seeds, 0, Chart, Empty).

grow_empty_cell(Steps, Seeds, Depth, Chart, Empty) :-
    check_chain(Depth),
    pairs_keys(Steps, Reached),
    sort(Reached, Items),
    findall(Item-Info, ( member(Item, Items), item_info(Item, Info) ), Infos),
    sort_items(Infos, Offers, Leftward, Rightward),
    arg(4, Chart, Slots),
    functor(Fillers, fillers, Slots),
    Cell = cell(empty, Offers, Leftward, Rightward, Steps, Fillers, _),
    pairs_keys(Offers, Categories),
    foldl(begin_rules([unary, left, right]), Categories, Grown, Grown1),
    combine(Leftward, empty, Cell, Grown1, Grown2),
    combine(Rightward, empty, Cell, Grown2, Seeds),
    (   same_length(Grown, Steps)
    ->  Empty = Cell
    ;   length(Items, Count),
        spend_edges(Count),
        Deeper is Depth+1,
        grow_empty_cell(Grown, Seeds, Deeper, Chart, Empty)
    ).

%!  chart_span(+Chart, -Span) is nondet.
%
%   Span covers at least one word; shorter ones come first.

chart_span(Chart, Start-End) :-
    arg(1, Chart, Length),
    between(1, Length, Width),
    between(Width, Length, End),
    Start is End-Width.

span_cell(chart(_, Rows, Empty, _, _), Span, Cell) :-
    (   Span = Start-End
    ->  arg(End, Rows, Row),
        Place is Start+1,
        arg(Place, Row, Cell)
    ;   Cell = Empty
    ).

%!  span_categories(+Chart, +Span, -Categories:list) is det.

span_categories(Chart, Span, Categories) :-
    span_cell(Chart, Span, Cell),
    arg(2, Cell, Offers),
    pairs_keys(Offers, Categories).

%!  item_ways(+Chart, +Span, +Item, -Ways:list) is det.
%
%   The first call for a span indexes its cell, which backtracking undoes.

item_ways(Chart, Span, Item, Ways) :-
    span_cell(Chart, Span, cell(_, _, _, _, Steps, _, Index)),
    (   var(Index)
    ->  keysort(Steps, Sorted),
        group_pairs_by_key(Sorted, Index)
    ;   true
    ),
    memberchk(Item-Ways, Index).
