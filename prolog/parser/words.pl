:- module(words,
          [ lexical_edges/2             % +Hypotheses, -Words
          ]).
:- use_module('../core/store').
:- use_module('../core/signature').
:- use_module('../core/nodes').
:- use_module(categories).
:- use_module(limits).

/** <module> From entries to words: affix rules, lexical rules and chart dependencies

A lexical item is word(Affixes, Category): it still has to undergo the rules
in Affixes, in order.  Other lexical rules may apply before, between and after.
*/

%!  lexical_edges(+Hypotheses:list, -Words:list) is det.
%
%   Hypotheses has -(Start, End, Analyses) for a span, with Entry-Affixes for
%   each analysis.  Words has (Start-End)-words(Categories, Steps): the
%   finished words, and Item-Way for each way to a lexical item.  A way is
%   entry(Name) or lexical(Rule, Outcome, DaughterItem).

lexical_edges(Hypotheses, Words) :-
    maplist(span_words, Hypotheses, Candidates),
    fact(chart_dependencies, Dependencies),
    foldl(enforce_dependency, Dependencies, Candidates, Words).

span_words(-(Start, End, Analyses), (Start-End)-words(Categories, Steps)) :-
    entry_steps(Analyses, Entries),
    close_words(Entries, [], 0, Items, Steps),
    finished_words(Items, Categories).

entry_steps([], []).
entry_steps([Name-Affixes|Analyses], Steps) :-
    (   entry_category(Name, Category)
    ->  Steps = [word(Affixes, Category)-entry(Name)|Rest]
    ;   Steps = Rest
    ),
    entry_steps(Analyses, Rest).

close_words([], Items, _, Items, []) :-
    !.
close_words(Latest, Seen0, Depth, Items, Steps) :-
    check_chain(Depth, Latest),
    pairs_keys(Latest, Reached),
    sort(Reached, Distinct),
    ord_union(Seen0, Distinct, Seen, New),
    length(New, Count),
    spend_edges(Count),
    lexical_steps(New, Next),
    append(Latest, Later, Steps),
    Deeper is Depth+1,
    close_words(Next, Seen, Deeper, Items, Later).

lexical_steps([], []).
lexical_steps([Item|Items], Steps) :-
    Item = word(Affixes, Category),
    first_steps(lexical, Category, Firsts),
    rule_steps(Firsts, Affixes, Item, Steps, Steps1),
    (   Affixes = [Rule|Others],
        item_info(Category, category(Code)),
        getbit(Code, Rule) =:= 0,
        advance(Rule, Category, Outcome)
    ->  rule_steps([Rule-Outcome], Others, Item, Steps1, Rest)
    ;   Steps1 = Rest
    ),
    lexical_steps(Items, Rest).

rule_steps([], _, _, Steps, Steps).
rule_steps([Rule-Outcome|Firsts], Affixes, Item,
           [word(Affixes, Mother)-lexical(Rule, Outcome, Item)|Steps], Rest) :-
    outcome_item(Outcome, Mother),
    rule_steps(Firsts, Affixes, Item, Steps, Rest).

% Items are sorted, so those with no affix left come first.
finished_words([word([], Category)|Items], [Category|Categories]) :-
    !,
    finished_words(Items, Categories).
finished_words(_, []).

% A word with a value at Needs stays only if another word has a compatible one at Offers.
enforce_dependency(Needs-Offers, Words0, Words) :-
    findall(Span-Type,
            ( member(Span-words(Categories, _), Words0),
              member(Category, Categories),
              type_at(Offers, Category, Type) ),
            Found),
    sort(Found, Offered),
    maplist(keep_satisfied(Needs, Offered), Words0, Words).

keep_satisfied(Needs, Offered, Span-words(All, Steps), Span-words(Kept, Steps)) :-
    include(is_satisfied(Needs, Span, Offered), All, Kept).

is_satisfied(Needs, Span, Offered, Category) :-
    (   type_at(Needs, Category, Needed), Needed \== 0
    ->  once(( member(Other-Type, Offered), Other \== Span, are_compatible(Needed, Type) ))
    ;   true
    ).

type_at(Path, Category, Type) :-
    item_term(Category, Node),
    b_getval(term_view, View),
    foldl(step(View), Path, Node, Value),
    node_type(Value, Type).

% What is unfilled or hidden may have any value.
step(View, Feature, Node, Value) :-
    node_type(Node, Type),
    (   Type == 0
    ->  true
    ;   feature_slot(View, Type, Feature, Argument),
        arg(Argument, Node, Value)
    ).
