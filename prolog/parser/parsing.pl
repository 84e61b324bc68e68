:- module(parsing,
          [ parse/6,                    % +Key, +Length, +Hypotheses, +Limits, +Wanted, -Reply
            prepare/2,                  % +Key, -Reply
            open_parser/2,              % +Key, +Limits
            whole_span/2                % +Length, -Span
          ]).
:- use_module('../core/store').
:- use_module(categories).
:- use_module(chart).
:- use_module(forest).
:- use_module(verification).
:- use_module(limits).
:- use_module(path_learning).

/** <module> Parsing a sentence: chart, forest, verification, count
*/

max_table_bytes(60 000 000).

%!  prepare(+Key, -Reply) is det.
%
%   Does nothing, but a request for it loads the parser and fills the store.

prepare(_, []).

%!  whole_span(+Length, -Span) is det.

whole_span(Length, Span) :-
    (   Length =:= 0
    ->  Span = empty
    ;   Span = 0-Length
    ).

%!  open_parser(+Key, +Limits) is det.

open_parser(Key, Limits) :-
    select_store(Key),
    start_limits(Limits),
    renew_full_tables,
    open_categories.

% The tables start afresh between two sentences, the first times early.  That is
% when new paths can join the quick check, which happens ever more rarely.
renew_full_tables :-
    (   fact(renewals, Renewals)
    ->  true
    ;   Renewals = 0
    ),
    category_bytes(Bytes),
    max_table_bytes(Most),
    (   Bytes > Most >> max(0, 2-Renewals)
    ->  Next is Renewals+1,
        add_fact(renewals, Next),
        (   popcount(Next) =:= 1
        ->  \+ \+ ( open_categories, learn_paths )
        ;   true
        ),
        forget_categories
    ;   true
    ).

%!  parse(+Key, +Length, +Hypotheses, +Limits, +Wanted, -Reply) is det.
%
%   Reply is [Count] if Wanted is `count`, and [Count, Tops, Table] if it is
%   `forest`; see forest_table/2.  For Hypotheses see words.pl.

parse(Key, Length, Hypotheses, Limits, Wanted, Reply) :-
    open_parser(Key, Limits),
    within_limits(root_nodes(Length, Hypotheses, Roots)),
    maplist(derivation_count, Roots, Counts),
    sum_list(Counts, Count),
    (   Wanted == count
    ->  Reply = [Count]
    ;   forest_table(Roots, Table),
        Reply = [Count, Roots, Table]
    ).

root_nodes(Length, Hypotheses, Roots) :-
    build_chart(Length, Hypotheses, Chart),
    whole_span(Length, Span),
    span_categories(Chart, Span, Categories),
    findall(Span-Category, ( member(Category, Categories), advance(0, Category, _) ), Tops),
    chart_forest(Chart, Tops, Numbers),
    verified_nodes(Numbers, Verified),
    append(Verified, Versions),
    accepted_nodes(Versions, Roots).
