:- module(whole_chart,
          [ chart_table/5               % +Key, +Length, +Hypotheses, +Limits, -Reply
          ]).
:- use_module('../core/nodes').
:- use_module(chart).
:- use_module(forest).
:- use_module(verification).
:- use_module('../grammar/labels').
:- use_module(limits).
:- use_module(parsing).

/** <module> Every true edge of a chart, for people to look at
*/

%!  chart_table(+Key, +Length, +Hypotheses, +Limits, -Reply) is det.
%
%   Reply is [Roots, Table, Labels]; see forest_table/2.  An edge that no
%   label fits has its type instead.

chart_table(Key, Length, Hypotheses, Limits, [Roots, Table, Labels]) :-
    open_parser(Key, Limits),
    within_limits(true_edges(Length, Hypotheses, Numbers)),
    whole_span(Length, Whole),
    include(is_root_over(Whole), Numbers, Roots),
    forest_table(Numbers, Table),
    findall(Label, ( member([Number|_], Table), edge_label(Number, Label) ), Labels).

true_edges(Length, Hypotheses, Numbers) :-
    build_chart(Length, Hypotheses, Chart),
    findall(Span-Category,
            ( chart_span(Chart, Span),
              span_categories(Chart, Span, Categories),
              member(Category, Categories) ),
            Tops),
    chart_forest(Chart, Tops, Candidates),
    verified_nodes(Candidates, Verified),
    append(Verified, Numbers).

is_root_over(Span, Number) :-
    forest_node(Number, node(Span, _, _)),
    is_root(Number).

edge_label(Number, Label) :-
    set_view(full),
    node_term(Number, Node),
    node_label(Node, Text),
    (   Text == ''
    ->  node_type(Node, Label)
    ;   Label = Text
    ).
