:- module(cells,
          [ start_cells/2,              % +Length, -Setting
            empty_cell/2,               % +Setting, -Cell
            combine_cells/5,            % +Left, +Right, +Setting, -Steps, ?Tail
            complete_cell/5,            % +Steps, +WordSteps, +Span, +Setting, -Cell
            cell_categories/2,          % +Cell, -Categories
            cell_ways/3                 % +Cell, +Item, -Ways
          ]).
:- use_module('../core/store').
:- use_module(categories).
:- use_module(limits).

/** <module> The items over one span, and what two neighbouring spans make together

A span is Start-End, or `empty` for what lies over no word, which is the same
everywhere.  A _step_ is Item-Way, and a _way_ to an item is

  - first(Rule, Outcome, Category): a rule's first daughter, in the same span;
  - next(StateSpan, State, CategorySpan, Category, Outcome): a later daughter,
    where State is an item of that span or else the list of its ways;
  - `word`: the finished lexical item of that category;
  - empty(Rule), or one of the ways in words.pl.

A cell is cell(Span, Offers, Leftward, Rightward, Fillable, BySlot, Steps, Index).
Offers has Category-Code.  The two sides have wants(State, Slot, Code, Origin)
for the states that look that way.  Fillable has a bit for each rule slot that
some offer may fill.

Most rules that could begin in a cell never find a second daughter, so they are
begun only once a neighbour has one.  Those states, the offers for each later
slot, and the Index of the steps are worked out on demand and bound in the
cell.  So nothing here may backtrack.
*/

%!  start_cells(+Length, -Setting) is det.
%
%   Setting is what all cells over Length tokens have in common.

start_cells(Length, setting(Length, Seen, Slots, Empty, Rules)) :-
    clear_table(seen_items),
    store_table(seen_items, Seen),
    fact(slot_count, Slots),
    fact(rule_count, Count),
    known_empty_cell(Slots, Empty),
    rules_of_kind(left, AllLeft),
    rules_of_kind(right, AllRight),
    arg(5, Empty, Fillable),
    Eager is (AllLeft \/ AllRight) /\ (Fillable>>Count),
    Left is AllLeft /\ \Eager,
    Right is AllRight /\ \Eager,
    Rules = rules(Count, Eager, Left, Right).

%!  empty_cell(+Setting, -Cell) is det.

empty_cell(setting(_, _, _, Empty, _), Empty).

%!  combine_cells(+Left, +Right, +Setting, -Steps, ?Tail) is det.

combine_cells(Left, Right, Setting, Steps0, Steps) :-
    Left = cell(LeftSpan, _, _, Rightward, LeftFills, _, _, _),
    Right = cell(RightSpan, _, Leftward, _, RightFills, _, _, _),
    Setting = setting(_, _, _, _, rules(Count, _, LeftRules, RightRules)),
    BeginLeft is RightRules /\ LeftFills /\ (RightFills>>Count),
    BeginRight is LeftRules /\ RightFills /\ (LeftFills>>Count),
    combine_rules(BeginLeft, Left, Right, Steps0, Steps1),
    combine_rules(BeginRight, Right, Left, Steps1, Steps2),
    combine_states(Rightward, LeftSpan, Right, Steps2, Steps3),
    combine_states(Leftward, RightSpan, Left, Steps3, Steps).

combine_rules(Rules, Own, Neighbour, Steps0, Steps) :-
    (   Rules == 0
    ->  Steps0 = Steps
    ;   Rule is msb(Rules),
        Others is Rules xor (1<<Rule),
        Own = cell(Span, Offers, _, _, _, BySlot, _, _),
        arg(Rule, BySlot, Wants),
        (   var(Wants)
        ->  begin_rule(Offers, Rule, Wants)
        ;   true
        ),
        combine_states(Wants, Span, Neighbour, Steps0, Steps1),
        combine_rules(Others, Own, Neighbour, Steps1, Steps)
    ).

begin_rule(Offers, Rule, Wants) :-
    first_daughters(Offers, Rule, Steps),
    keysort(Steps, Sorted),
    group_pairs_by_key(Sorted, States),
    maplist(state_wants, States, Wants).

first_daughters([], _, []).
first_daughters([Category-Code|Offers], Rule, Steps) :-
    (   getbit(Code, Rule) =:= 0,
        advance(Rule, Category, Outcome)
    ->  State is Outcome>>2,
        Steps = [State-first(Rule, Outcome, Category)|Rest]
    ;   Steps = Rest
    ),
    first_daughters(Offers, Rule, Rest).

state_wants(State-Ways, wants(State, Slot, Code, Ways)) :-
    item_info(State, state(_, Slot, Code)).

combine_states([], _, _, Steps, Steps).
combine_states([Want|Wants], StateSpan, Cell, Steps0, Steps) :-
    Want = wants(_, Slot, Code, _),
    Cell = cell(Span, Offers, _, _, _, BySlot, _, _),
    (   Offers == []
    ->  Steps0 = Steps
    ;   arg(Slot, BySlot, Fitting),
        (   var(Fitting)
        ->  fitting_offers(Offers, Slot, Fitting)
        ;   true
        ),
        combine_offers(Fitting, Code, Want, StateSpan, Span, Steps0, Steps1),
        combine_states(Wants, StateSpan, Cell, Steps1, Steps)
    ).

fitting_offers([], _, []).
fitting_offers([Offer|Offers], Slot, Fitting) :-
    Offer = _-Code,
    (   getbit(Code, Slot) =:= 0
    ->  Fitting = [Offer|Rest]
    ;   Fitting = Rest
    ),
    fitting_offers(Offers, Slot, Rest).

combine_offers([], _, _, _, _, Steps, Steps).
combine_offers([Category-Offered|Offers], Demanded, Want, StateSpan, Span, Steps0, Steps) :-
    (   Offered /\ Demanded =:= 0,
        Want = wants(State, _, _, Origin),
        advance(State, Category, Outcome)
    ->  Item is Outcome>>2,
        Steps0 = [Item-next(StateSpan, Origin, Span, Category, Outcome)|Steps1]
    ;   Steps0 = Steps1
    ),
    combine_offers(Offers, Demanded, Want, StateSpan, Span, Steps1, Steps).

%!  complete_cell(+Steps, +WordSteps, +Span, +Setting, -Cell) is det.
%
%   Cell has the items of Steps, and all that follows from them over Span.

complete_cell([], [], Span, _, cell(Span, [], [], [], 0, none, [], _)) :-
    !.
complete_cell(Steps, WordSteps, Span, Setting, Cell) :-
    Setting = setting(Length, Seen, Slots, Empty, rules(_, Eager, _, _)),
    Span = Start-End,
    Base is (Start*(Length+1) + End)<<26,
    Missing is Length - (End-Start),
    Scope = scope(Span, Base, Seen, Missing, Eager, Empty),
    close_cell(Steps, Scope, 0, Infos, AllSteps, WordSteps),
    new_cell(Span, Infos, AllSteps, Slots, Cell).

new_cell(Span, Infos, Steps, Slots, Cell) :-
    Cell = cell(Span, Offers, Leftward, Rightward, Fillable, BySlot, Steps, _),
    sort_items(Infos, Offers, Leftward, Rightward),
    AllSlots is (2<<Slots) - 1,
    common_bits(Offers, AllSlots, Unfillable),
    Fillable is AllSlots xor Unfillable,
    functor(BySlot, slots, Slots).

common_bits([], Bits, Bits).
common_bits([_-Code|Offers], Bits0, Bits) :-
    Bits1 is Bits0 /\ Code,
    common_bits(Offers, Bits1, Bits).

sort_items([], [], [], []).
sort_items([Item-Info|Infos], Offers, Leftward, Rightward) :-
    (   Info = category(Code)
    ->  Offers = [Item-Code|Offers1],
        sort_items(Infos, Offers1, Leftward, Rightward)
    ;   Info = state(left, Slot, Code)
    ->  Leftward = [wants(Item, Slot, Code, Item)|Leftward1],
        sort_items(Infos, Offers, Leftward1, Rightward)
    ;   Info = state(right, Slot, Code),
        Rightward = [wants(Item, Slot, Code, Item)|Rightward1],
        sort_items(Infos, Offers, Leftward, Rightward1)
    ).

close_cell([], _, _, [], Steps, Steps) :-
    !.
close_cell(Latest, Scope, Depth, Infos, Steps0, Steps) :-
    check_chain(Depth, Latest),
    add_items(Latest, Scope, Infos, LaterInfos, Steps0, Steps1, Next, 0, Count),
    spend_edges(Count),
    Deeper is Depth+1,
    close_cell(Next, Scope, Deeper, LaterInfos, Steps1, Steps).

add_items([], _, Infos, Infos, Steps, Steps, [], Count, Count).
add_items([Step|Latest], Scope, Infos0, Infos, Steps0, Steps, Next, Count0, Count) :-
    Step = Item-Way,
    Scope = scope(_, Base, Seen, Missing, _, _),
    Key is Base \/ Item,
    (   Missing > 0, needs_whole_input(Way)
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

% A rule whose second daughter may be empty can't wait for a neighbour.
consequences(category(Code), Category, scope(Span, _, _, _, Eager, Empty), Steps0, Steps) :-
    first_steps(unary, Category, Unary),
    first_ways(Unary, Category, Steps0, Steps1),
    Empty = cell(_, Offers, Leftward, Rightward, _, _, _, _),
    (   Offers == []
    ->  Steps1 = Steps
    ;   begin_rules(Eager, Category, Steps1, Steps2),
        take_after_empty(Leftward, Category-Code, Span, Steps2, Steps3),
        take_after_empty(Rightward, Category-Code, Span, Steps3, Steps)
    ).
consequences(state(_, Slot, Code), State, scope(Span, _, _, _, _, Empty), Steps0, Steps) :-
    combine_states([wants(State, Slot, Code, State)], Span, Empty, Steps0, Steps).

begin_rules(Rules, Category, Steps0, Steps) :-
    steps_of_rules(Rules, Category, Firsts),
    first_ways(Firsts, Category, Steps0, Steps).

first_ways([], _, Steps, Steps).
first_ways([Rule-Outcome|Firsts], Category, [Item-first(Rule, Outcome, Category)|Steps0], Steps) :-
    Item is Outcome>>2,
    first_ways(Firsts, Category, Steps0, Steps).

take_after_empty([], _, _, Steps, Steps).
take_after_empty([Want|Wants], Offer, Span, Steps0, Steps) :-
    Want = wants(_, _, Demanded, _),
    combine_offers([Offer], Demanded, Want, empty, Span, Steps0, Steps1),
    take_after_empty(Wants, Offer, Span, Steps1, Steps).

known_empty_cell(Slots, Empty) :-
    store_table(item_steps, Known),
    (   trie_lookup(Known, empty_cell, Empty)
    ->  true
    ;   findall(Category-empty(Rule), empty_category(Rule, Category), Seeds),
        grow_empty_cell(Seeds, Seeds, 0, Slots, Empty),
        put_value(Known, empty_cell, Empty)
    ).

% Its items combine with each other, so it is rebuilt from its steps until it has them all.
grow_empty_cell(Steps, Seeds, Depth, Slots, Empty) :-
    check_chain(Depth),
    pairs_keys(Steps, Reached),
    sort(Reached, Items),
    findall(Item-Info, ( member(Item, Items), item_info(Item, Info) ), Infos),
    new_cell(empty, Infos, Steps, Slots, Cell),
    Cell = cell(_, _, Leftward, Rightward, _, _, _, _),
    cell_categories(Cell, Categories),
    maplist(rules_of_kind, [unary, left, right], Masks),
    sum_list(Masks, Rules),
    foldl(begin_rules(Rules), Categories, Grown, Grown1),
    combine_states(Leftward, empty, Cell, Grown1, Grown2),
    combine_states(Rightward, empty, Cell, Grown2, Seeds),
    (   same_length(Grown, Steps)
    ->  Empty = Cell
    ;   length(Items, Count),
        spend_edges(Count),
        Deeper is Depth+1,
        grow_empty_cell(Grown, Seeds, Deeper, Slots, Empty)
    ).

%!  cell_categories(+Cell, -Categories:list) is det.

cell_categories(Cell, Categories) :-
    arg(2, Cell, Offers),
    pairs_keys(Offers, Categories).

%!  cell_ways(+Cell, +Item, -Ways:list) is det.

cell_ways(cell(_, _, _, _, _, _, Steps, Index), Item, Ways) :-
    (   var(Index)
    ->  keysort(Steps, Sorted),
        group_pairs_by_key(Sorted, Index)
    ;   true
    ),
    memberchk(Item-Ways, Index).
