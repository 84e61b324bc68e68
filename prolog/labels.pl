:- module(labels,
          [ node_label/2                % +Node, -Label
          ]).
:- use_module(store).
:- use_module(signature).
:- use_module(nodes).
:- use_module(descriptions).
:- use_module(instances).

/** <module> Tree labels: the first label instance that unifies with a node

Where labels have their text at a path, they have a type of their own, so only
their features are compared.  A label without a text is a template for a suffix,
such as the slash in "S/NP": it applies where the node has a value for it.
*/

%!  node_label(+Node, -Label:atom) is det.
%
%   Label is '' if no label fits the full term Node.

node_label(Node, Label) :-
    (   matching_label(Node, Text)
    ->  (   slash_suffix(Node, Suffix)
        ->  atom_concat(Text, Suffix, Label)
        ;   Label = Text
        )
    ;   Label = ''
    ).

matching_label(Node, Text) :-
    fact(labels, Names),
    member(Name, Names),
    template(Name, label(Text, Template)),
    \+ \+ fits(Template, Node),
    !.

template(Name, Template) :-
    derived(label(Name), Template, make_template(Name, Template)).

make_template(Name, Template) :-
    instance_node(Name, Node),
    fact(label_path, Path),
    (   Path == []
    ->  upcase_atom(Name, Text),
        Template = label(Text, whole(Node))
    ;   text_at(Path, Node, Text)
    ->  Template = label(Text, features(Node))
    ;   text_at(['META-PREFIX'], Node, Prefix)
    ->  Template = suffix(Prefix, Node)
    ;   Template = none
    ).

text_at(Path, Node, Text) :-
    existing_value(Path, Node, Value),
    node_type(Value, Text),
    atom(Text).

fits(whole(Template), Node) :-
    unify(Template, Node).
fits(features(Template), Node) :-
    node_type(Template, Type),
    type_slots(Type, Slots),
    maplist(feature_fits(Template, Node), Slots).

feature_fits(Template, Node, slot(Feature, Argument, _)) :-
    arg(Argument, Template, Wanted),
    (   existing_value([Feature], Node, Value)
    ->  unify(Wanted, Value)
    ;   true
    ).

slash_suffix(Node, Suffix) :-
    fact(labels, Names),
    member(Name, Names),
    template(Name, suffix(Prefix, Template)),
    fact(instance(Name), Equations),
    fact(list_features, -(First, _, _, _)),
    member(-(Path, _, _), Equations),
    last(Path, First),
    existing_value(Path, Node, Gap),
    \+ \+ fits(features(Template), Node),
    !,
    gap_label(Path, Gap, Text),
    atom_concat(Prefix, Text, Suffix).

% A gap is only part of a sign: the part under some path that begins like the gap's own.
gap_label([Outer|_], Gap, Text) :-
    fact(labels, Names),
    member(Name, Names),
    template(Name, label(Text, features(Template))),
    existing_value([Outer, 'LOCAL'], Template, Local),
    \+ \+ unify(Local, Gap),
    !.
gap_label(_, _, '').
