:- module(append_lists,
          [ is_idle_append/2,           % +Wrapper, +Append
            append_list_role/2          % +Wrapper, -Role
          ]).
:- use_module(store).
:- use_module(signature).
:- use_module(nodes).

/** <module> What a lean term may hide of the Grammar Matrix's append-lists

An append-list wraps a LIST, which is the concatenation of those in its APPEND.
Each of them is copied: a rule gives it a type with NEW-LIST and END-LIST, whose
constraints walk down the list.  That is sure to succeed on a list that has not
been copied before, whatever it holds, so then both sides can stay hidden.
*/

%!  is_idle_append(+Wrapper, +Append) is semidet.
%
%   Append is Wrapper's APPEND, and says only what that of every wrapper does.

is_idle_append(Wrapper, Append) :-
    feature_value_type('APPEND', Type),
    node_type(Append, Type),
    type_slots(Type, [slot(_, Argument, _)]),
    arg(Argument, Append, Result),
    wrapped(Wrapper, List, Own),
    is_same_node(Own, Append),
    is_same_node(Result, List).

wrapped(Wrapper, List, Append) :-
    fact(list_features, -(_, _, Front, _)),
    slot_value(Front, Wrapper, List),
    slot_value('APPEND', Wrapper, Append).

%!  append_list_role(+Wrapper, -Role) is semidet.
%
%   Role is `copier` if the full term Wrapper only asks for a copy of its
%   list, and `uncopied` if such a copy can't fail.  The open end where the
%   copy would begin or stop is hidden, since what goes there is not known.

append_list_role(Wrapper, Role) :-
    wrapped(Wrapper, List, Append),
    feature_introducers('NEW-LIST', [Copying]),
    node_identity(List, Identity),
    \+ get_attr(Identity, append_lists, _),
    (   node_type(List, Copying)
    ->  feature_introducers('APPEND', [Plain]),
        node_type(Wrapper, Plain),
        is_idle_append(Wrapper, Append),
        slot_value('NEW-LIST', List, Copy),
        hide_open_end(Copy),
        Role = copier
    ;   is_uncopied(List, Copying),
        Role = uncopied
    ),
    (   compound(List)                  % under a second wrapper it could be copied twice
    ->  put_attr(Identity, append_lists, seen)
    ;   true
    ).

is_uncopied(List, Copying) :-
    (   hide_open_end(List)
    ->  true
    ;   node_type(List, Type),
        are_compatible(Type, Copying),
        \+ type_subsumes(Copying, Type),
        fact(list_features, -(_, Rest, _, _)),
        (   slot_value(Rest, List, Tail)
        ->  is_uncopied(Tail, Copying)
        ;   \+ ( feature_introducers(Rest, [Cons]), are_compatible(Type, Cons) )
        )
    ).

hide_open_end(End) :-
    var(End),
    node_type(End, Type),
    feature_value_type('NEW-LIST', AnyList),
    type_subsumes(Type, AnyList),
    hidden_value(whole, [], End).
