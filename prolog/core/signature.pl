:- module(signature,
          [ install_signature/7,        % +Key, +Types, +Features, +Modules,
                                        % +Descriptions, +StringType, -Reply
            glb/3,                      % +Type1, +Type2, -Glb
            are_compatible/2,           % +Type1, +Type2
            type_subsumes/2,            % +General, +Specific
            type_code/2,                % +Type, -Code
            type_parents/2,             % +Type, -Parents
            type_children/2,            % +Type, -Children
            type_shape/4,               % +Type, -Module, -Leaf, -Watched
            inherited_constraints/2,    % +Type, -Code
            type_slots/2,               % +Type, -Slots
            feature_slot/4,             % +View, +Type, +Feature, -Argument
            module_arity/3,             % +View, +Module, -Arity
            module_root/2,              % +Module, -Type
            feature_introducers/2,      % +Feature, -Types
            feature_value_type/2        % +Feature, -Type
          ]).
:- use_module(store).

/** <module> The type hierarchy and the layout of terms

A type is its number in a glb-closed hierarchy, where 0 is the top and
supertypes come first.  A string is an atom: a leaf under the string type.
Everything here is about the selected store.
*/

%!  install_signature(+Key, +Types, +Features, +Modules, +Descriptions,
%!                    +StringType, -Reply) is det.
%
%   Add what workbench/engine/store.py sends.

install_signature(Key, Types, Features, Modules, Descriptions, StringType, []) :-
    select_store(Key),
    add_fact(string_type, StringType),
    add_types(Types, 0),
    forall(member(-(Feature, Introducers, ValueType), Features),
           add_fact(feature(Feature), Introducers-ValueType)),
    forall(nth0(Module, Modules, Slots), add_fact(module(Module), Slots)),
    forall(member(Type-Equations, Descriptions), add_fact(description(Type), Equations)).

add_types([], _).
add_types([-(Module, Parents, Children, Watched)|Types], Type) :-
    (   Children == [], \+ fact(string_type, Type)
    ->  Leaf = true
    ;   Leaf = false,
        add_fact(children(Type), Children)
    ),
    (   Watched == 1
    ->  IsWatched = true
    ;   IsWatched = false
    ),
    add_fact(Type, type(Module, Leaf, IsWatched, Parents)),
    note_root(Module, Type, Parents),
    Next is Type+1,
    add_types(Types, Next).

note_root(Module, Type, Parents) :-
    (   ( Module == 0 ; member(Parent, Parents), type_shape(Parent, Module, _, _) )
    ->  true
    ;   fact(module_root(Module), _)
    ->  add_fact(module_root(Module), several)
    ;   add_fact(module_root(Module), Type)
    ).

%!  module_root(+Module, -Type) is semidet.
%
%   Type subsumes all types of Module.

module_root(Module, Type) :-
    fact(module_root(Module), Type),
    integer(Type).

%!  type_shape(+Type, -Module, -Leaf:boolean, -Watched:boolean) is det.
%
%   Module is 0 for a type without features.

type_shape(Type, Module, Leaf, Watched) :-
    (   integer(Type)
    ->  fact(Type, type(Module, Leaf, Watched, _))
    ;   Module = 0, Leaf = true, Watched = false
    ).

%!  type_parents(+Type:integer, -Parents:list) is det.

type_parents(Type, Parents) :-
    fact(Type, type(_, _, _, Parents)).

%!  type_children(+Type, -Children:list) is det.

type_children(Type, Children) :-
    (   fact(children(Type), Known)
    ->  Children = Known
    ;   Children = []
    ).

%!  type_code(+Type:integer, -Code:integer) is det.
%
%   Code has a bit for Type and for each of its subtypes.

type_code(Type, Code) :-
    (   fact(Type, type(_, true, _, _))
    ->  Code is 1<<Type
    ;   derived(Type, Code, inner_code(Type, Code))
    ).

inner_code(Type, Code) :-
    type_children(Type, Children),
    Own is 1<<Type,
    add_codes(Children, type_code, Own, Code).

add_codes([], _, Code, Code).
add_codes([Type|Types], Coding, Code0, Code) :-
    call(Coding, Type, Part),
    Code1 is Code0 \/ Part,
    add_codes(Types, Coding, Code1, Code).

%!  inherited_constraints(+Type:integer, -Code:integer) is det.
%
%   Code has a bit for each type at or above Type that has a description.

inherited_constraints(Type, Code) :-
    derived(inherited(Type), Code,
            ( (   fact(description(Type), _)
              ->  Own is 1<<Type
              ;   Own = 0
              ),
              type_parents(Type, Parents),
              add_codes(Parents, inherited_constraints, Own, Code) )).

%!  type_subsumes(+General, +Specific) is semidet.

type_subsumes(General, Specific) :-
    (   General == Specific
    ->  true
    ;   General == 0
    ->  true
    ;   atom(General)
    ->  fail
    ;   atom(Specific)
    ->  fact(string_type, String),
        type_subsumes(General, String)
    ;   General < Specific,
        type_code(General, Code),
        getbit(Code, Specific) =:= 1
    ).

%!  glb(+Type1, +Type2, -Glb) is semidet.

glb(Type1, Type2, Glb) :-
    (   type_subsumes(Type1, Type2)
    ->  Glb = Type2
    ;   type_subsumes(Type2, Type1)
    ->  Glb = Type1
    ;   type_shape(Type1, _, false, _),
        type_shape(Type2, _, false, _),
        type_code(Type1, Code1),
        type_code(Type2, Code2),
        Common is Code1 /\ Code2,
        Common =\= 0,
        Glb is lsb(Common)
    ).

%!  are_compatible(+Type1, +Type2) is semidet.
%
%   True if the types have a glb.

are_compatible(Type1, Type2) :-
    (   integer(Type1), integer(Type2)
    ->  type_code(Type1, Code1),
        type_code(Type2, Code2),
        Code1 /\ Code2 =\= 0
    ;   glb(Type1, Type2, _)
    ).

%!  feature_introducers(+Feature, -Types:list) is semidet.

feature_introducers(Feature, Types) :-
    fact(feature(Feature), Types-_).

%!  feature_value_type(+Feature, -Type) is semidet.
%
%   Type is what an unbound slot of Feature stands for.

feature_value_type(Feature, Type) :-
    fact(feature(Feature), _-Type).

%!  type_slots(+Type, -Slots:list) is det.
%
%   Slots has slot(Feature, Full, Lean) for each appropriate feature: its
%   argument in full terms, and in lean ones, where 0 is "left out".

type_slots(Type, Slots) :-
    (   atom(Type)
    ->  Slots = []
    ;   derived(slots(Type), Slots, findall(Slot, appropriate_slot(Type, Slot), Slots))
    ).

appropriate_slot(Type, slot(Feature, Full, Lean)) :-
    type_shape(Type, Module, _, _),
    fact(module(Module), Slots),
    member(-(Feature, FullPlace, LeanPlace), Slots),
    is_appropriate(Feature, Type),
    place_argument(full, FullPlace, Full),
    place_argument(lean, LeanPlace, Lean).

is_appropriate(Feature, Type) :-
    feature_introducers(Feature, Introducers),
    once(( member(Introducer, Introducers), type_subsumes(Introducer, Type) )).

place_argument(full, Place, Argument) :-
    Argument is Place+2.
place_argument(lean, Place, Argument) :-
    (   Place =:= 0
    ->  Argument = 0
    ;   Argument is Place+1
    ).

%!  feature_slot(+View, +Type, +Feature, -Argument) is semidet.
%
%   Fails if Feature is not appropriate for Type, or not in that view.

feature_slot(View, Type, Feature, Argument) :-
    integer(Type),
    derived(slot(Feature, Type), Full-Lean, find_slot(Type, Feature, Full, Lean)),
    (   View == full
    ->  Argument = Full
    ;   Argument = Lean
    ),
    Argument > 0.

find_slot(Type, Feature, Full, Lean) :-
    type_shape(Type, Module, _, _),
    fact(module(Module), Slots),
    memberchk(-(Feature, FullPlace, LeanPlace), Slots),
    is_appropriate(Feature, Type),
    !,
    place_argument(full, FullPlace, Full),
    place_argument(lean, LeanPlace, Lean).
find_slot(_, _, 0, 0).

%!  module_arity(+View, +Module, -Arity) is det.

module_arity(View, Module, Arity) :-
    derived(arity(View, Module), Arity,
            ( fact(module(Module), Slots),
              foldl(widen(View), Slots, 0, Width),
              (   View == full
              ->  Arity is Width+2
              ;   Arity is Width+1
              ) )).

widen(full, -(_, Place, _), Width0, Width) :-
    Width is max(Width0, Place).
widen(lean, -(_, _, Place), Width0, Width) :-
    Width is max(Width0, Place).
