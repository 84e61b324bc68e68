:- module(rewrite_choices,
          [ put_off_choice/3            % +Node, +Subtypes, +Depth
          ]).
:- use_module('../core/store').
:- use_module('../core/signature').
:- use_module('../core/nodes').
:- use_module(rewrite_agenda).
:- use_module(rewrite_conditions).
:- use_module(rewrite_definitions).

/** <module> How long a choice among subtypes should wait

This decides the size of the search, never its solutions.  A choice does not
wait if it has input, such as the string being parsed: something fully known
that it takes apart or hands to its conditions.  Next come choices that a known
atom bears on.  The others are guesses, which those may spare.  Among the last
two kinds, few alternatives come before many.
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
    delay(Node, Subtypes, Delay),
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

delay(Node, Subtypes, Delay) :-
    Subtypes = [First, Second|_],
    length(Subtypes, Count),
    (   known_value(Node, Argument, Value),
        has_size(Value),
        (   looks_at([First, Second], Argument)
        ;   \+ is_loop(First), \+ is_loop(Second)
        )
    ->  Delay = 0
    ;   known_value(Node, Argument, _),
        looks_at([First, Second], Argument)
    ->  Delay is msb(Count)//2
    ;   Delay is msb(Count)//2 + 2
    ).

known_value(Node, Argument, Value) :-
    enough_known_nodes(Enough),
    compound(Node),
    arg(Argument, Node, Value),
    compound(Value),
    are_known([Value], Enough).

looks_at(Subtypes, Argument) :-
    member(Subtype, Subtypes),
    definition(complete, Subtype, Definition),
    arg(Argument, Definition, Pattern),
    compound(Pattern).

% A structure, or an atom such as NIL that stands where a structure could.
has_size(Value) :-
    node_type(Value, Type),
    integer(Type),
    type_parents(Type, Parents),
    (   \+ type_shape(Type, 0, _, _)
    ;   member(Parent, Parents), Parent \== 0, has_structures(Parent)
    ),
    !.

has_structures(Type) :-
    derived(has_structures(Type), Has,
            (   type_children(Type, Children),
                member(Child, Children),
                \+ type_shape(Child, 0, _, _)
            ->  Has = true
            ;   Has = false
            )),
    Has == true.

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
