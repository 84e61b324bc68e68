:- module(near_misses,
          [ near_misses/6               % +Key, +Length, +Hypotheses, +Limits, +Seconds, -Reply
          ]).
:- use_module(library(heaps)).
:- use_module('../core/store').
:- use_module('../grammar/rules').
:- use_module('../parser/limits').
:- use_module('../parser/parsing').
:- use_module(edge_trees).
:- use_module(trial_chart).
:- use_module(failed_steps).

/** <module> The failed steps that would have led to a parse

A _trial_ forgives some misses and goes on parsing.  There are three kinds:

  1. One miss, and nothing else forgiven.
  2. All misses that one value causes, as when a faulty entry occurs twice:
     those of one rule, and those of any.
  3. If those find nothing, any misses, the most plausible first.

Small grammars get through all of them.  For a large one the time runs out, so
the likeliest misses are found and tried first.
*/

% The distances (see failed_steps.pl) that each pass covers.
windows([0-1, 2-3, 4-1000]).

% A trial gives up after this many items, so that one can't take all the time.
max_items(single, 1500).
max_items(one, 30000).

% Each cause gets a short trial before any gets a long one.
cause_rounds([60, 300, 3000]).

% With more than this forgiven (see failed_steps.pl), any words would make a sentence.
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
    share(Deadline, 0.7, First),
    try_singly(Windows, Search, First, [], Failed),
    share(Deadline, 0.85, Second),
    try_by_cause(Failed, Search, Second),
    (   noted(parse(_))
    ->  true
    ;   max_items(one, Most),
        trial(Search, one, Most, Deadline, Failed, Outcome),
        note(Outcome)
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
    findall(Priority-Miss,
            ( chart_edge(Chart, Edge),
              has_time(Soon),
              miss(Chart, Keys, Edge, one, Window, Miss),
              priority(Chart, single, Miss, Priority) ),
            Pairs),
    keysort(Pairs, Sorted),
    pairs_values(Sorted, Likeliest),
    exclude(is_near_miss(Search, Deadline), Likeliest, Others),
    append(Failed0, Others, Failed1),
    try_singly(Windows, Search, Deadline, Failed1, Failed).

is_key_slot(slot(_, _, _, _, true, _)).

is_near_miss(Search, Deadline, Miss) :-
    max_items(single, Most),
    trial(Search, single, Most, Deadline, [Miss], Outcome),
    note(Outcome),
    Outcome == parsed.

try_by_cause(Misses, Search, Deadline) :-
    findall((Rule-Cause)-Miss,
            ( member(Miss, Misses), miss_cause(Miss, Cause), miss_scope(Miss, Rule) ),
            Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    map_list_to_pairs(lowest_cost, Groups, Costed),
    keysort(Costed, Likeliest),
    cause_rounds(Rounds),
    foldl(try_causes(Search, Deadline), Rounds, Likeliest, Undecided),
    (   Undecided == []
    ->  true
    ;   note(cut_short)
    ).

try_causes(Search, Deadline, Most, Causes, Undecided) :-
    include(is_undecided(Search, Deadline, Most), Causes, Undecided).

is_undecided(Search, Deadline, Most, Cost-((Rule-Cause)-Misses)) :-
    could_rank(Cost),
    \+ ( Rule == any, noted(explained(Cause)) ),
    within_rule(Rule, Search, Narrowed),
    trial(Narrowed, Cause, Most, Deadline, Misses, Outcome),
    (   Outcome == parsed
    ->  note(explained(Cause)),
        fail
    ;   Outcome == cut_short
    ).

miss_scope(miss(_, _, _, Rule, _, _), Rule).
miss_scope(_, any).

within_rule(Rule, search(Chart, Slots), search(Chart, Own)) :-
    findall(Slot, ( member(Slot, Slots), ( Rule == any ; arg(1, Slot, Rule) ) ), Own).

lowest_cost((Rule-_)-Misses, Cost) :-
    min_member(miss(Lowest-_, _, _, _, _, _), Misses),
    (   Rule == any
    ->  Cost is Lowest+1
    ;   Cost = Lowest
    ).

% Repeated misses aren't worth the search when something far more plausible is known.
could_rank(Cost) :-
    \+ ( noted(cost(Known)), Cost > Known+3 ).

% Outcome is `parsed`, `failed` or `cut_short`.  The chart is left as it was.
trial(Search, Tolerance, Most, Deadline, Misses, Outcome) :-
    Search = search(Chart, _),
    findall(Result,
            ( empty_heap(Empty),
              foldl(schedule(Chart, Tolerance), Misses, Empty, Agenda),
              once(grow(Agenda, Most, [], trial(Search, Tolerance, Deadline), Result)) ),
            [Outcome]).

grow(Agenda0, Left, Added, Trial, Outcome) :-
    Trial = trial(search(Chart, _), Tolerance, Deadline),
    (   get_from_heap(Agenda0, _, Item, Agenda1)
    ->  (   ( Left =:= 0 ; \+ has_time(Deadline) )
        ->  Outcome = cut_short
        ;   parse_tree(Chart, Item, Tree)
        ->  tree_cost(Tree, Cost),
            maplist(note, [parse(Tree), cost(Cost)]),
            Outcome = parsed
        ;   \+ is_dead_end(Tolerance, Item),
            ( Item = miss(_, _, _, _, _, _) ; add_item(Chart, Item) )
        ->  findall(Next, consequence(Trial, Item, Next), Items),
            foldl(schedule(Chart, Tolerance), Items, Agenda1, Agenda),
            Fewer is Left-1,
            grow(Agenda, Fewer, [Item|Added], Trial, Outcome)
        ;   grow(Agenda1, Left, Added, Trial, Outcome)
        )
    ;   note_dead_ends(Tolerance, Added),
        Outcome = failed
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

schedule(Chart, Tolerance, Item, Agenda0, Agenda) :-
    (   priority(Chart, Tolerance, Item, Priority)
    ->  add_to_heap(Agenda0, Priority, Item, Agenda)
    ;   Agenda = Agenda0
    ).

% The least forgiven first; of those the longest, which is nearest to a parse.
% Where all clashes have one cause, it costs less to forgive another.
priority(Chart, Tolerance, Item, priority(Rank, Uncovered, Size)) :-
    item_place(Item, Start-End, Cost-Size),
    max_cost(Most),
    Cost =< Most,
    chart_length(Chart, Length),
    Uncovered is Length-End+Start,
    (   Tolerance = cause(_, _)
    ->  Rank is Cost+2*Uncovered
    ;   Rank = Cost
    ).

item_place(miss(Weight, Span, _, _, _, _), Span, Weight).
item_place(edge(Span, _, _, _, Weight, _), Span, Weight).
item_place(waiting(Span, _, _, _, Weight, _, _), Span, Weight).

% What led nowhere after one miss leads nowhere after another.
note_dead_ends(Tolerance, Items) :-
    forall(( Tolerance == single, member(edge(Span, Status, Category, _, _, _), Items) ),
           note(dead_end(Span, Status, Category))).

is_dead_end(single, edge(Span, Status, Category, _, _, _)) :-
    noted(dead_end(Span, Status, Category)).
