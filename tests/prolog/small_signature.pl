:- module(small_signature,
          [ small_signature/0,
            described/2,                % +Equations, -Node
            type_at/3,                  % +Path, +Node, -Name
            type_number/2               % ?Name, ?Type
          ]).
:- use_module('../../prolog/core/store').
:- use_module('../../prolog/core/signature').
:- use_module('../../prolog/core/nodes').
:- use_module('../../prolog/core/descriptions').

/** <module> The types that the tests of the core modules share

    string.  value.  x := value.  y := value.
    list.  null := list.  cons := list & [ FIRST *top*, REST list ].
    diff-list := [ LIST list, LAST list ].
    sign := [ A value, B value, RELS diff-list, ARGS list ].
    left := sign.  right := sign.  both := left & right & [ A #1, B #1 ].

RELS is hidden in lean terms, and ARGS is deleted.
*/

%!  type_number(?Name, ?Type) is nondet.

type_number(Name, Type) :-
    Names = [top, string, value, x, y, list, null, cons, diff_list, sign, left, right, both],
    nth0(Type, Names, Name).

%!  small_signature is det.
%
%   Make and select a store with these types.

small_signature :-
    Types = [ -(0, [], [1, 2, 5, 8, 9], 0), -(0, [0], [], 0),
              -(0, [0], [3, 4], 0), -(0, [2], [], 0), -(0, [2], [], 0),
              -(0, [0], [6, 7], 0), -(0, [5], [], 0), -(1, [5], [], 0),
              -(2, [0], [], 0),
              -(3, [0], [10, 11], 0), -(3, [9], [12], 1), -(3, [9], [12], 0), -(3, [10, 11], [], 0) ],
    Features = [ -('FIRST', [7], 0), -('REST', [7], 5), -('LIST', [8], 5), -('LAST', [8], 5),
                 -('A', [9], 2), -('B', [9], 2), -('RELS', [9], 8), -('ARGS', [9], 5) ],
    Modules = [ [],
                [-('FIRST', 1, 1), -('REST', 2, 2)],
                [-('LIST', 1, 1), -('LAST', 2, 2)],
                [-('A', 1, 1), -('B', 2, 2), -('RELS', 3, 3), -('ARGS', 4, 0)] ],
    create_store(small, _),
    install_signature(small, Types, Features, Modules,
                      [12-[-(['A'], tag, t), -(['B'], tag, t)]], 1, _),
    add_fact(hidden_features, ['RELS']),
    add_fact(list_features, -('FIRST', 'REST', 'LIST', 'LAST')).

%!  described(+Equations, -Node) is semidet.
%
%   An equation is Path:TypeName or Path=Tag.

described(Equations, Node) :-
    maplist(encoded, Equations, Encoded),
    once(describe(Encoded, Node)).

encoded(Path:Name, -(Path, type, Type)) :-
    once(type_number(Name, Type)).
encoded(Path=Tag, -(Path, tag, Tag)).

%!  type_at(+Path, +Node, -Name) is semidet.

type_at(Path, Node, Name) :-
    existing_value(Path, Node, Value),
    node_type(Value, Type),
    once(type_number(Name, Type)).
