:- module(scalars,
          [ restrict/2,                 % +Scalar, ?Value
            always/2,                   % +Scalar, @Value
            possibly/2,                 % +Constant, @Value
            domain/2                    % @Value, -Scalar
          ]).

/** <module> Symbols, strings, binaries and numbers, and sets of them

A definite value is constant(Constant, Identity), where Constant is
symbol(Name), string(Text), binary(Bit), number(Rational) or `absent`.  An
open one is a variable whose attribute is its _domain_, a scalar:

  - is(Constant)
  - any: everything but `absent`
  - numbers(Low, High, Integral): an end is open(N), closed(N) or `none`
  - text(Relation, Text): the strings that contain Text, or sort before or after it
  - ends(Relation, Low, High): the numbers and ranges that compare so with Low..High,
    end by end
  - or(Scalars), and(Scalars), not(Scalar); a negation never admits `absent`

To a scalar, every structure and collection is the constant `other`.
*/

%!  restrict(+Scalar, ?Value) is semidet.
%
%   Value is, and will remain, one that Scalar admits.

restrict(is(Constant), Value) :-
    !,
    Value = constant(Constant, _).
restrict(Scalar, Value) :-
    nonvar(Value),
    !,
    as_constant(Value, Constant),
    admits(Scalar, Constant).
restrict(Scalar, Value) :-
    (   get_attr(Value, scalars, Domain)
    ->  true
    ;   Domain = and([])
    ),
    intersect(Domain, Scalar, Common),
    (   Common = or([is(Constant)])
    ->  Value = constant(Constant, _)
    ;   put_attr(Value, scalars, Common)
    ).

attr_unify_hook(Domain, Value) :-
    restrict(Domain, Value).

%!  domain(@Value, -Scalar) is det.
%
%   Scalar admits what Value may yet be; and([]) admits everything.

domain(Value, Scalar) :-
    (   nonvar(Value)
    ->  as_constant(Value, Constant),
        Scalar = is(Constant)
    ;   get_attr(Value, scalars, Domain)
    ->  Scalar = Domain
    ;   Scalar = and([])
    ).

%!  always(+Scalar, @Value) is semidet.
%
%   Scalar admits whatever Value may become.

always(Scalar, Value) :-
    domain(Value, Domain),
    \+ ( witness(Domain, Scalar, Constant),
         \+ admits(Scalar, Constant) ).

%!  possibly(+Constant, @Value) is semidet.

possibly(Constant, Value) :-
    domain(Value, Domain),
    admits(Domain, Constant).

as_constant(Value, Constant) :-
    (   Value = constant(Own, _)
    ->  Constant = Own
    ;   Constant = other
    ).

intersect(One, Other, Common) :-
    (   listed(One, Options)
    ->  common_options(Options, Other, Common)
    ;   listed(Other, Options)
    ->  common_options(Options, One, Common)
    ;   conjuncts(One, Conjuncts1),
        conjuncts(Other, Conjuncts2),
        union(Conjuncts1, Conjuncts2, Conjuncts),
        \+ is_excluded_range(Conjuncts),
        Common = and(Conjuncts),
        once(witness(Common, any, _))
    ).

is_excluded_range(Conjuncts) :-
    member(ends('!=', Low, High), Conjuncts),
    memberchk(numbers(closed(Low), closed(High), _), Conjuncts).

listed(is(Constant), [is(Constant)]).
listed(or(Options), Options) :-
    forall(member(Option, Options), Option = is(_)).

common_options(Options, Scalar, or(Common)) :-
    findall(is(Constant), ( member(is(Constant), Options), admits(Scalar, Constant) ), Common),
    Common \== [].

conjuncts(Scalar, Conjuncts) :-
    (   Scalar = and(Conjuncts)
    ->  true
    ;   Conjuncts = [Scalar]
    ).

admits(is(Constant), Constant).
admits(any, Constant) :-
    Constant \== absent.
admits(numbers(Low, High, Integral), number(Number)) :-
    is_above(Low, Number),
    is_below(High, Number),
    (   Integral == 1
    ->  integer(Number)
    ;   true
    ).
admits(text(Relation, Reference), string(Text)) :-
    relates(Relation, Text, Reference).
admits(ends(Relation, Low, High), number(Number)) :-
    compares(Relation, Number, Low, High).
admits(or(Options), Constant) :-
    member(Option, Options),
    admits(Option, Constant),
    !.
admits(and(Conjuncts), Constant) :-
    forall(member(Conjunct, Conjuncts), admits(Conjunct, Constant)).
admits(not(Scalar), Constant) :-
    Constant \== absent,
    \+ admits(Scalar, Constant).

is_above(none, _).
is_above(open(End), Number) :- Number > End.
is_above(closed(End), Number) :- Number >= End.

is_below(none, _).
is_below(open(End), Number) :- Number < End.
is_below(closed(End), Number) :- Number =< End.

compares(<, Number, Low, _) :- Number < Low.
compares(<=, Number, Low, _) :- Number =< Low.
compares(>, Number, _, High) :- Number > High.
compares(>=, Number, _, High) :- Number >= High.
compares('!=', Number, Low, High) :- Number-Number \== Low-High.

relates(contains, Text, Part) :- once(sub_atom(Text, _, _, _, Part)).
relates(<, Text, Reference) :- Text @< Reference.
relates(<=, Text, Reference) :- Text @=< Reference.
relates(>, Text, Reference) :- Text @> Reference.
relates(>=, Text, Reference) :- Text @>= Reference.

%   witness(+Domain, +Scalar, -Constant) is nondet.
%
%   Constants of Domain, enough of them to tell it from Scalar: those that
%   either mentions, and one from each gap between them.

witness(Domain, _, Constant) :-
    listed(Domain, Options),
    !,
    member(is(Constant), Options).
witness(Domain, Scalar, Constant) :-
    findall(Leaf, leaf(or([Domain, Scalar]), Leaf), Leaves),
    candidate(Leaves, Constant),
    admits(Domain, Constant).

leaf(Scalar, Leaf) :-
    (   ( Scalar = or(Parts) ; Scalar = and(Parts) ; Scalar = not(Part), Parts = [Part] )
    ->  member(Inner, Parts),
        leaf(Inner, Leaf)
    ;   Leaf = Scalar
    ).

candidate(_, other).
candidate(_, absent).
candidate(Leaves, Constant) :-
    member(is(Constant), Leaves).
candidate(Leaves, number(Number)) :-
    findall(End, ( member(Leaf, Leaves), end(Leaf, End) ), Ends),
    sort([0|Ends], [First|Points]),
    Before is floor(First)-2,
    last([First|Points], Last),
    After is ceiling(Last)+2,
    append([Before, First|Points], [After], Line),
    nextto(Low, High, Line),
    Integer is floor(Low)+1,
    (   Number = High
    ;   Number = Integer
    ;   Number is (Low+min(Integer, High)) rdiv 2
    ).
candidate(Leaves, string(Text)) :-
    memberchk(text(_, _), Leaves),
    (   Text = ''
    ;   mentioned_text([text(<, '')|Leaves], Start),
        (   Text = Start
        ;   ending(Leaves, Parts),
            atomic_list_concat([Start, ''|Parts], '\0\', Text)  % no XML text has a NUL
        )
    ).

end(is(number(End)), End).
end(ends(_, Low, High), End) :-
    member(End, [Low, High]).
end(numbers(Low, High, _), End) :-
    member(Bound, [Low, High]),
    Bound \== none,
    arg(1, Bound, End).

mentioned_text(Leaves, Text) :-
    (   member(text(_, Text), Leaves)
    ;   member(is(string(Text)), Leaves)
    ).

ending(Leaves, Parts) :-
    findall(Part, member(text(contains, Part), Leaves), All),
    some_of(All, Parts).

some_of([], []).
some_of([Part|All], Parts) :-
    (   Parts = [Part|Rest]
    ;   Parts = Rest
    ),
    some_of(All, Rest).
