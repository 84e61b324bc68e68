:- module(value_tables,
          [ table_expressions/2,        % +Table, -Expressions
            value_table/2               % +Expressions, -Table
          ]).
:- use_module('../core/nodes').
:- use_module(agenda).
:- use_module(scalars).
:- use_module(members).
:- use_module(expressions).

/** <module> Values as flat tables, which is how they pass to and from Python

A table is the row numbers of its roots, and its rows.  A row has a kind,
some data, and the numbers of its parts, counting from 1.  See
workbench/compiler/value_tables.py for the kinds.
*/

%!  table_expressions(+Table, -Expressions:list) is det.
%
%   Table is Roots-Rows.  Its tags come first, and each other row follows
%   its parts.

table_expressions(Roots-Rows, Expressions) :-
    same_length(Rows, All),
    compound_name_arguments(Index, rows, All),
    link_rows(Rows, All, Index),
    look_up(Roots, Index, Expressions).

link_rows([], [], _).
link_rows([-(Kind, Data, Numbers)|Rows], [Expression|Expressions], Index) :-
    look_up(Numbers, Index, Parts),
    (   Kind == tag
    ->  Parts = [Part],
        Expression = tag(_, Part)
    ;   memberchk(Kind, [alternation, conjunction, negation])
    ->  combine(Kind, Parts, Expression)
    ;   once(row(Kind, Data, Parts, Expression))
    ),
    link_rows(Rows, Expressions, Index).

look_up([], _, []).
look_up([Number|Numbers], Index, [Expression|Expressions]) :-
    arg(Number, Index, Expression),
    look_up(Numbers, Index, Expressions).

%   row(?Kind, ?Data, ?Parts, ?Expression) is nondet.

row(structure, [Type|Features], Parts, structure(Type, Pairs)) :-
    pairs_keys_values(Pairs, Features, Parts).
row(symbol, [Name], [], scalar(is(symbol(Name)))).
row(string, [Text], [], scalar(is(string(Text)))).
row(binary, [Bit], [], scalar(is(binary(Bit)))).
row(number, Ratio, [], scalar(is(number(Number)))) :-
    ratio(Ratio, Number).
row(absent, [], [], scalar(is(absent))).
row(any, [], [], scalar(any)).
row(numbers, [LowData, HighData, Integral], [], scalar(numbers(Low, High, Integral))) :-
    range_end(LowData, Low),
    range_end(HighData, High).
row(text, [Relation, Text], [], scalar(text(Relation, Text))).
row(ends, [Relation, LowRatio, HighRatio], [], scalar(ends(Relation, Low, High))) :-
    ratio(LowRatio, Low),
    ratio(HighRatio, High).
row(default, [], [], default).
row(collection, [Organization], Parts, collection(Organization, Parts)).
row(merge, [Organization], Parts, merge(Organization, Parts)).
row(contains, [Organization], Parts, contains(Organization, Parts)).
row(exactly, [], [Part], exactly(Part)).
row(alternation, [], Parts, alternation(Parts)).
row(conjunction, [], Parts, conjunction(Parts)).
row(negation, [], [Part], negation(Part)).
row(alternation, [], Parts, scalar(or(Scalars))) :-
    maplist(scalar_expression, Scalars, Parts).
row(conjunction, [], Parts, scalar(and(Scalars))) :-
    maplist(scalar_expression, Scalars, Parts).
row(negation, [], [scalar(Scalar)], scalar(not(Scalar))).

scalar_expression(Scalar, scalar(Scalar)).

range_end([], none).
range_end([0|Ratio], closed(Number)) :-
    ratio(Ratio, Number).
range_end([1|Ratio], open(Number)) :-
    ratio(Ratio, Number).

ratio([Numerator, Denominator], Number) :-
    (   var(Number)
    ->  Number is Numerator rdiv Denominator
    ;   rational(Number, Numerator, Denominator)
    ).

%!  value_table(+Expressions:list, -Table:list) is det.
%
%   Table is [Roots, Rows], and a row is [Kind, Data, Parts].  To write a
%   term, give its value_tag/2; the constraints that wait on it are
%   written as conjuncts.  Shared values are rows with several referrers.

value_table(Expressions, Table) :-
    findall([Roots, Rows],
            ( number_parts(Expressions, Roots, 1, Next, Queue, Tail),
              rows(Queue, Tail, Next, Rows) ),
            [Table]).

rows(Queue, Tail, _, []) :-
    Queue == Tail,
    !.
rows([Expression|Queue], Tail0, Next0, [[Kind, Data, Numbers]|Rows]) :-
    (   Expression = tag(_, _)
    ->  Kind = conjunction, Data = [], Parts = [Expression]
    ;   once(row(Kind, Data, Parts, Expression))
    ),
    number_parts(Parts, Numbers, Next0, Next, Tail0, Tail),
    rows(Queue, Tail, Next, Rows).

number_parts([], [], Next, Next, Tail, Tail).
number_parts([Part|Parts], [Number|Numbers], Next0, Next, Tail0, Tail) :-
    (   Part = tag(Cell, _),
        tag_identity(Cell, Identity),
        get_attr(Identity, value_tables, Known)
    ->  Number = Known, Next1 = Next0, Tail1 = Tail0
    ;   Number = Next0,
        Next1 is Next0+1,
        Tail0 = [Expression|Tail1],
        untagged(Part, Number, Expression)
    ),
    number_parts(Parts, Numbers, Next1, Next, Tail1, Tail).

tag_identity(Cell, Identity) :-
    (   var(Cell)
    ->  Identity = Cell
    ;   Cell = seen(Value),
        node_identity(Value, Identity)
    ).

untagged(tag(Cell, Body), Number, Expression) :-
    !,
    tag_identity(Cell, Identity),
    put_attr(Identity, value_tables, Number),
    (   var(Cell)
    ->  Expression = Body
    ;   Cell = seen(Value),
        value_expression(Value, Expression)
    ).
untagged(Expression, _, Expression).

value_expression(Value, Expression) :-
    node_identity(Value, Identity),
    (   get_attr(Identity, agenda, Pendings)
    ->  convlist(constraint_expression, Pendings, Newest),
        reverse(Newest, Constraints)
    ;   Constraints = []
    ),
    (   own_expression(Value, Constraints, Own)
    ->  Conjuncts = [Own|Constraints]
    ;   Conjuncts = Constraints
    ),
    (   Conjuncts = [Only]
    ->  Expression = Only
    ;   Expression = conjunction(Conjuncts)
    ).

% Fails where the constraints say it all.
own_expression(Value, Constraints, scalar(Domain)) :-
    var(Value),
    !,
    domain(Value, Domain),
    \+ ( Constraints \== [], memberchk(Domain, [and([]), and([any])]) ).
own_expression(constant(Constant, _), _, scalar(is(Constant))) :-
    !.
own_expression(Value, _, collection(Organization, Parts)) :-
    is_collection(Value),
    !,
    collection_members(Value, Organization, Members),
    maplist(value_tag, Members, Parts).
own_expression(Structure, _, Expression) :-
    node_type(Structure, Type),
    stated_features(Structure, Stated),
    pairs_keys_values(Stated, Features, Values),
    maplist(value_tag, Values, Parts),
    pairs_keys_values(Pairs, Features, Parts),
    (   pending_on(Structure, pending(_, _, only(_), _, _))
    ->  Expression = exactly(structure(Type, Pairs))
    ;   Expression = structure(Type, Pairs)
    ).

constraint_expression(pending(State, _, Constraint, _, _), Expression) :-
    var(State),
    shown(Constraint, Expression).

shown(alternation(Options), alternation(Options)).
shown(negation(Negated), negation(Negated)).
shown(defaulted(Expression), Expression).
shown(same_members(Organization, Members), collection(Organization, Parts)) :-
    maplist(value_tag, Members, Parts).
shown(contains(Organization, Members), contains(Organization, Parts)) :-
    maplist(value_tag, Members, Parts).
shown(merge(Organization, Operands), merge(Organization, Parts)) :-
    maplist(value_tag, Operands, Parts).
