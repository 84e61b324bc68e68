:- module(rewrite_choices,
          [ put_off_choice/3            % +Node, +Subtypes, +Depth
          ]).
:- use_module(signature).
:- use_module(nodes).
:- use_module(rewrite_agenda).
:- use_module(rewrite_definitions).

/** <module> How long a choice among subtypes should wait

This decides the size of the search, never its solutions.  A choice comes
sooner if it has few alternatives, and if it takes apart something that is
fully known, such as the string being parsed.  Other choices are guesses, which
that one may spare.
*/

% How far below a node a change makes its choice worth another look.
watched_levels(3).
% A value with this many known nodes is as good as fully known.
enough_known_nodes(24).

%!  put_off_choice(+Node, +Subtypes:list, +Depth) is det.
%
%   Schedule the choice, or a new look at Node if that changes first.

put_off_choice(Node, Subtypes, Depth) :-
    watched_levels(Levels),
    nearby_variables(Levels, Node, Variables, []),
    suspend(Variables, Depth, examine(Node), Ticket),
    length(Subtypes, Count),
    (   uses_up_input(Node, Subtypes)
    ->  Delay is msb(Count)//2
    ;   Delay is msb(Count)//2 + 2
    ),
    schedule_choice(Delay, choose(Node, Subtypes), Ticket).

nearby_variables(Levels, Node, Variables, Tail) :-
    (   var(Node)
    ->  Variables = [Node|Tail]
    ;   compound(Node), Levels > 0
    ->  Node =.. [_, Type, _|Values],
        Below is Levels-1,
        foldl(nearby_variables(Below), [Type|Values], Variables, Tail)
    ;   Variables = Tail
    ).

uses_up_input(Node, [First, Second|_]) :-
    enough_known_nodes(Enough),
    arg(Argument, Node, Value),
    compound(Value),
    are_known([Value], Enough),
    member(Subtype, [First, Second]),
    definition(complete, Subtype, Definition),
    arg(Argument, Definition, Pattern),
    compound(Pattern),
    !.

are_known([], _).
are_known([Node|Nodes], Wanted) :-
    (   Wanted =:= 0
    ->  true
    ;   compound(Node),
        node_type(Node, Type),
        type_slots(Type, Slots),
        foldl(add_value(Node), Slots, Nodes, Pending),
        Fewer is Wanted-1,
        are_known(Pending, Fewer)
    ).

add_value(Node, slot(_, Argument, _), Values, [Value|Values]) :-
    arg(Argument, Node, Value).
