:- module(near_misses,
          [ near_misses/6               % +Key, +Length, +Hypotheses, +Limits, +Seconds, -Reply
          ]).
:- use_module(library(heaps)).
:- use_module(store).
:- use_module(rules).
:- use_module(limits).
:- use_module(parsing).
:- use_module(edge_trees).
:- use_module(trial_chart).
:- use_module(misses).

/** <module> The failed steps that would have led to a parse

A _trial_ forgives some misses and goes on parsing.  There are three kinds:

  1. One miss, and nothing else forgiven.
  2. All misses that one value causes, as when a faulty entry occurs twice:
     first those of one rule, then those of any.
  3. If those find nothing, any misses, the most plausible first.

Small grammars get through all of them.  For a large one the time runs out, so
the likeliest misses are found and tried first.
*/

% The distances (see misses.pl) that each pass covers.
windows([0-1, 2-3, 4-1000]).

% A trial gives up after this many items, so that one can't take all the time.
max_items(single, 1500).
max_items(cause(_, _), 3000).
max_items(one, 30000).

% With more than this forgiven (see misses.pl), any words would make a sentence.
max_cost(14).

%!  near_misses(+Key, +Length, +Hypotheses, +Limits, +Seconds, -Reply) is det.
%
%   Search for about Seconds of CPU time.  Reply is [Parses, Stuck, Complete].
%   Parses has [Cost, Rows] for each near miss; see tree_rows//1.  Stuck
%   has [Start, Affixes, Rows] for each stem that waits for affix rules where
%   no word came about.  Complete is 0 if the search was cut short, else 1.

near_misses(Key, Length, Hypotheses, Limits, Seconds, [Parses, Stuck, Complete]) :-
    open_parser(Key, Limits),
    within_limits(true_edges(Length, Hypotheses, Edges)),
    findall(Word, stuck_word(Edges, Word), Stuck),
    clear_table(trials),
    store_table(trials, Trials),
    b_setval(trials, Trials),
    statistics(cputime, Now),
    Deadline is Now+Seconds,
    (   is_covered(0, Length, Hypotheses)
    ->  catch(\+ \+ within_limits(search(Length, Edges, Deadline)),
              workbench(limit, _),
              note(cut_short))
    ;   true
    ),
    findall([Cost, Rows],
            ( noted(parse(Tree)),
              tree_cost(Tree, Cost),
              phrase(tree_rows(Tree), Rows) ),
            Found),
    sort(Found, Parses),
    (   noted(cut_short)
    ->  Complete = 0
    ;   Complete = 1
    ),
    maplist(clear_table, [trials, tree_terms]).

is_covered(Position, Length, Hypotheses) :-
    (   Position =:= Length
    ->  true
    ;   once(( member(-(Start, End, _), Hypotheses), Start =< Position, Position < End )),
        is_covered(End, Length, Hypotheses)
    ).

stuck_word(Edges, [Position, Names, Rows]) :-
    member(found(Position-_, word([Affix|Affixes]), _, Number), Edges),
    \+ ( member(found(Start-End, phrase, _, _), Edges), Start =< Position, Position < End ),
    maplist(rule_name, [Affix|Affixes], Names),
    once(unpacked(packed(Number), Tree)),
    phrase(tree_rows(Tree), Rows).

search(Length, Edges, Deadline) :-
    trial_chart(Length, Edges, Chart),
    rule_slots(Slots),
    Search = search(Chart, Slots),
    windows(Windows),
    share(Deadline, 0.6, First),
    try_singly(Windows, Search, First, [], Failed),
    share(Deadline, 0.7, Second),
    try_by_cause(one_rule, Failed, Search, Second),
    share(Deadline, 0.5, Third),
    try_by_cause(any_rule, Failed, Search, Third),
    (   noted(parse(_))
    ->  true
    ;   ignore(trial(Search, one, Deadline, Failed))
    ).

% Earlier is when this Part of the time that is left will have passed.
share(Deadline, Part, Earlier) :-
    statistics(cputime, Now),
    Earlier is Now + Part*(Deadline-Now).

has_time(Deadline) :-
    statistics(cputime, Now),
    (   Now < Deadline
    ->  true
    ;   note(cut_short),
        fail
    ).

note(Finding) :-
    b_getval(trials, Trials),
    trie_update(Trials, Finding, true).

noted(Finding) :-
    b_getval(trials, Trials),
    trie_gen(Trials, Finding, _).

try_singly([], _, _, Failed, Failed).
try_singly([Window|Windows], Search, Deadline, Failed0, Failed) :-
    Search = search(Chart, Slots),
    include(is_key_slot, Slots, Keys),
    share(Deadline, 0.5, Soon),
    findall(Miss,
            ( chart_edge(Chart, Edge),
              has_time(Soon),
              miss(Chart, Keys, Edge, one, Window, Miss) ),
            Misses),
    map_list_to_pairs(priority(Chart), Misses, Pairs),
    keysort(Pairs, Sorted),
    pairs_values(Sorted, Likeliest),
    exclude(is_near_miss(Search, Deadline), Likeliest, Others),
    append(Failed0, Others, Failed1),
    try_singly(Windows, Search, Deadline, Failed1, Failed).

is_key_slot(slot(_, _, _, _, true, _)).

is_near_miss(Search, Deadline, Miss) :-
    trial(Search, single, Deadline, [Miss]).

try_by_cause(Scope, Misses, Search, Deadline) :-
    findall((Rule-Cause)-Miss,
            ( member(Miss, Misses), miss_cause(Miss, Cause), scope_rule(Scope, Miss, Rule) ),
            Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    map_list_to_pairs(lowest_cost, Groups, Costed),
    keysort(Costed, Likeliest),
    forall(( member(Cost-((Rule-Cause)-Own), Likeliest), could_rank(Scope, Cost) ),
           ( within_rule(Rule, Search, Narrowed),
             ignore(trial(Narrowed, Cause, Deadline, Own)) )).

scope_rule(one_rule, miss(_, _, _, Rule, _, _), Rule).
scope_rule(any_rule, _, any).

within_rule(Rule, search(Chart, Slots), search(Chart, Own)) :-
    findall(Slot, ( member(Slot, Slots), ( Rule == any ; arg(1, Slot, Rule) ) ), Own).

lowest_cost(_-Misses, Cost) :-
    min_member(miss(Cost-_, _, _, _, _, _), Misses).

% Repeated misses aren't worth the search when something far more plausible is known.
could_rank(Scope, Cost) :-
    margin(Scope, Margin),
    \+ ( noted(cost(Known)), Known+Margin < Cost ).

margin(one_rule, 4).
margin(any_rule, 0).

% Succeeds, and notes the parse, if forgiving leads to one.  The chart is left as it was.
trial(Search, Tolerance, Deadline, Misses) :-
    has_time(Deadline),
    Search = search(Chart, _),
    max_items(Tolerance, Most),
    \+ \+ ( empty_heap(Empty),
            foldl(schedule(Chart), Misses, Empty, Agenda),
            grow(Agenda, Most, [], trial(Search, Tolerance, Deadline)) ).

grow(Agenda0, Left, Added, Trial) :-
    Trial = trial(search(Chart, _), Tolerance, Deadline),
    (   get_from_heap(Agenda0, _, Item, Agenda1)
    ->  has_time(Deadline),
        (   Left =:= 0
        ->  note(cut_short),
            fail
        ;   parse_tree(Chart, Item, Tree)
        ->  tree_cost(Tree, Cost),
            maplist(note, [parse(Tree), cost(Cost)])
        ;   \+ is_dead_end(Tolerance, Item),
            ( Item = miss(_, _, _, _, _, _) ; add_item(Chart, Item) )
        ->  findall(Next, consequence(Trial, Item, Next), Items),
            foldl(schedule(Chart), Items, Agenda1, Agenda),
            Fewer is Left-1,
            grow(Agenda, Fewer, [Item|Added], Trial)
        ;   grow(Agenda1, Left, Added, Trial)
        )
    ;   Tolerance == single,
        note_dead_ends(Added),
        fail
    ).

consequence(trial(search(Chart, Slots), Tolerance, _), Item, Next) :-
    (   Item = miss(_, _, _, _, _, _)
    ->  forgiven_edge(Item, Tolerance, Next)
    ;   successor(Chart, Item, Next)
    ;   later_window(Tolerance, Window),
        miss(Chart, Slots, Item, Tolerance, Window, Next)
    ).

later_window(cause(_, _), 0-1000).
later_window(one, 0-4).

schedule(Chart, Item, Agenda0, Agenda) :-
    priority(Chart, Item, Priority),
    (   arg(1, Priority, Cost), max_cost(Most), Cost > Most
    ->  Agenda = Agenda0
    ;   add_to_heap(Agenda0, Priority, Item, Agenda)
    ).

% The least forgiven first; of those the longest, which is nearest to a parse.
priority(Chart, Item, priority(Cost, Uncovered, Size)) :-
    item_place(Item, Start-End, Cost-Size),
    chart_length(Chart, Length),
    Uncovered is Length-End+Start.

item_place(miss(Weight, Span, _, _, _, _), Span, Weight).
item_place(edge(Span, _, _, _, Weight, _), Span, Weight).
item_place(waiting(Span, _, _, _, Weight, _, _), Span, Weight).

% What led nowhere after one miss leads nowhere after another.
note_dead_ends(Items) :-
    forall(member(edge(Span, Status, Category, _, _, _), Items),
           note(dead_end(Span, Status, Category))).

is_dead_end(single, edge(Span, Status, Category, _, _, _)) :-
    noted(dead_end(Span, Status, Category)).
