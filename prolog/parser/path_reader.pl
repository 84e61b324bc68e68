:- module(path_reader,
          [ use_path_reader/1,          % +Tree
            read_paths/3                % +Node, ?Side, -Groups
          ]).

/** <module> The types at the quick-check paths, read by one generated clause

Walking the tree of paths would take as long as the unification it spares.  The
clause is made of argument numbers alone, so no text of a grammar is in it.
*/

:- dynamic current_tree/1, read_paths/3.

group_size(6).

%!  read_paths(+Node, ?Side, -Groups:list) is det.
%
%   Groups has types(Side, FirstNumber, Type...) for each run of paths, with
%   0 where Node has no type.

%!  use_path_reader(+Tree) is det.
%
%   Make read_paths/3 read the paths of Tree; see quick_check.pl.

use_path_reader(Tree) :-
    (   current_tree(Tree)
    ->  true
    ;   phrase(tree_goal(Tree, Node, Body), Types),
        groups(Types, Side, 1, Groups),
        retractall(current_tree(_)),
        retractall(read_paths(_, _, _)),
        assertz((read_paths(Node, Side, Groups) :- Body)),
        assertz(current_tree(Tree))
    ).

tree_goal(tree(Number, Branches), Node, Goal) -->
    own_goal(Number, Node, Own),
    (   { Branches == [] }
    ->  { Goal = Own }
    ;   branch_goals(Branches, Node, Goals),
        { Goal = (Own, Goals) }
    ).

own_goal(0, _, true) -->
    !.
own_goal(_, Node, Goal) -->
    [Type],
    { Goal = ( (   compound(Node)
               ->  arg(1, Node, Variable)
               ;   Variable = Node
               ),
               (   nonvar(Variable)
               ->  Type = Variable
               ;   get_attr(Variable, nodes, Attribute)
               ->  (   integer(Attribute)
                   ->  Type = Attribute
                   ;   arg(1, Attribute, Type)
                   )
               ;   compound(Node)
               ->  functor(Node, Name, _),
                   atom_number(Name, Type)
               ;   Type = 0
               ) )
    }.

branch_goals([], _, true, Types, Types).
branch_goals([Argument-Tree|Branches], Node, (Goal, Goals), Types0, Types) :-
    phrase(tree_goal(Tree, Value, Inner), Below),
    foldl(and_unknown, Below, true, Unknown),
    Goal = ( compound(Node), arg(Argument, Node, Value) -> Inner ; Unknown ),
    append(Below, Types1, Types0),
    branch_goals(Branches, Node, Goals, Types1, Types).

and_unknown(Type, Goal, (Type = 0, Goal)).

groups([], _, _, []) :-
    !.
groups(Types, Side, First, [Group|Groups]) :-
    group_size(Size),
    length(Full, Size),
    (   append(Full, Later, Types)
    ->  Run = Full
    ;   Run = Types, Later = []
    ),
    Group =.. [types, Side, First|Run],
    Next is First+Size,
    groups(Later, Side, Next, Groups).
