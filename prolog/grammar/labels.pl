:- module(labels,
          [ node_label/2                % +Node, -Label
          ]).
:- use_module('../core/store').
:- use_module('../core/signature').
:- use_module('../core/nodes').
:- use_module('../core/descriptions').
:- use_module(instances).

/** <module> Tree labels: the first label instance that unifies with a node

Where labels have their text at a path, they have a type of their own, so only
their features are compared.  A _meta_ template has, in place of a text, what
to put around the label of a gap, such as the slash in "S/NP".
*/

%!  node_label(+Node, -Label:atom) is det.
%
%   Label is '' if no label fits the full term Node.

node_label(Node, Label) :-
    findall(Text, once(label_text(Node, Text)), Texts),
    atomic_list_concat(Texts, Label).

label_text(Node, Text) :-
    fact(labelled_path, Path),
    existing_value(Path, Node, Part),
    template(label(Own), Template),
    fits(Template, Part),
    (   gap_text(Part, Gap)
    ->  atom_concat(Own, Gap, Text)
    ;   Text = Own
    ).

gap_text(Part, Text) :-
    fact(gap_paths, GapPath-LabelPath),
    existing_value(GapPath, Part, Gap),
    template(meta(Prefix, Suffix), Meta),
    fits(Meta, Part),
    (   template(label(Own), Template),
        existing_value(LabelPath, Template, Wanted),
        unify(Wanted, Gap)
    ->  true
    ;   Own = ?
    ),
    atomic_list_concat([Prefix, Own, Suffix], Text).

% Enumerate the templates of a kind, in the order of their definitions.
template(Kind, Template) :-
    fact(labels, Labels),
    member(Name-Capitals, Labels),
    derived(label_kind(Name), Own, ( instance_node(Name, Node), kind(Node, Capitals, Own) )),
    Kind = Own,
    derived(label(Name), Template, instance_node(Name, Template)).

kind(Template, Capitals, Kind) :-
    fact(label_path, Path),
    (   text_at(['META-PREFIX'], Template, Prefix)
    ->  (   text_at(['META-SUFFIX'], Template, Suffix)
        ->  Kind = meta(Prefix, Suffix)
        ;   Kind = meta(Prefix, '')
        )
    ;   text_at(Path, Template, Text)
    ->  Kind = label(Text)
    ;   Kind = label(Capitals)
    ).

text_at(Path, Node, Text) :-
    existing_value(Path, Node, Value),
    node_type(Value, Text),
    atom(Text).

fits(Template, Node) :-
    (   fact(label_path, [])
    ->  \+ \+ unify(Template, Node)
    ;   node_type(Template, Type),
        type_slots(Type, Slots),
        \+ \+ maplist(feature_fits(Template, Node), Slots)
    ).

feature_fits(Template, Node, slot(Feature, Argument, _)) :-
    arg(Argument, Template, Wanted),
    (   existing_value([Feature], Node, Value)
    ->  unify(Wanted, Value)
    ;   true
    ).
