:- module(chart,
          [ build_chart/3,              % +Length, +Hypotheses, -Chart
            chart_span/2,               % +Chart, -Span
            span_categories/3,          % +Chart, +Span, -Categories
            item_ways/4                 % +Chart, +Span, +Item, -Ways
          ]).
:- use_module(cells).
:- use_module(words).
:- use_module(limits).

/** <module> The chart: which items lie over which words, and how they got there

Cells are filled bottom-up, left to right; cells.pl says what they hold.
*/

%!  build_chart(+Length, +Hypotheses, -Chart) is det.

build_chart(Length, Hypotheses, Chart) :-
    lexical_edges(Hypotheses, Words),
    start_cells(Length, Setting),
    functor(Rows, rows, Length),
    Chart = chart(Length, Rows, Setting),
    fill_rows(1, Chart, Words).

fill_rows(End, Chart, Words) :-
    Chart = chart(Length, Rows, _),
    (   End > Length
    ->  true
    ;   functor(Row, row, End),
        arg(End, Rows, Row),
        Start is End-1,
        include(ends_at(End), Words, Ending),
        fill_row(Start, End, [], Row, Chart, Ending),
        Next is End+1,
        fill_rows(Next, Chart, Words)
    ).

ends_at(End, (_-End)-_).

% Rights has Start-Cell for the shorter cells that end at End and hold anything.
fill_row(Start, End, Rights, Row, Chart, Words) :-
    (   Start < 0
    ->  true
    ;   check_time,
        Place is Start+1,
        Chart = chart(_, Rows, Setting),
        combine_splits(Rights, Place, Rows, Setting, Steps, Lexical),
        word_steps(Start-End, Words, Lexical, WordSteps),
        complete_cell(Steps, WordSteps, Start-End, Setting, Cell),
        arg(Place, Row, Cell),
        (   Steps == []
        ->  Longer = Rights
        ;   Longer = [Start-Cell|Rights]
        ),
        Earlier is Start-1,
        fill_row(Earlier, End, Longer, Row, Chart, Words)
    ).

word_steps(Span, Words, Steps, WordSteps) :-
    (   memberchk(Span-words(Categories, WordSteps), Words)
    ->  findall(Category-word, member(Category, Categories), Steps)
    ;   Steps = [], WordSteps = []
    ).

combine_splits([], _, _, _, Steps, Steps).
combine_splits([Middle-Right|Rights], Place, Rows, Setting, Steps0, Steps) :-
    arg(Middle, Rows, Row),
    arg(Place, Row, Left),
    combine_cells(Left, Right, Setting, Steps0, Steps1),
    combine_splits(Rights, Place, Rows, Setting, Steps1, Steps).

%!  chart_span(+Chart, -Span) is nondet.
%
%   Span covers at least one word; shorter ones come first.

chart_span(Chart, Start-End) :-
    arg(1, Chart, Length),
    between(1, Length, Width),
    between(Width, Length, End),
    Start is End-Width.

span_cell(chart(_, Rows, Setting), Span, Cell) :-
    (   Span = Start-End
    ->  arg(End, Rows, Row),
        Place is Start+1,
        arg(Place, Row, Cell)
    ;   empty_cell(Setting, Cell)
    ).

%!  span_categories(+Chart, +Span, -Categories:list) is det.

span_categories(Chart, Span, Categories) :-
    span_cell(Chart, Span, Cell),
    cell_categories(Cell, Categories).

%!  item_ways(+Chart, +Span, +Item, -Ways:list) is det.
%
%   See cell_ways/3.

item_ways(Chart, Span, Item, Ways) :-
    span_cell(Chart, Span, Cell),
    cell_ways(Cell, Item, Ways).
