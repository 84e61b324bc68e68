:- module(rules,
          [ install_rules/6,            % +Key, +Rules, +Shapes, +Roots, +Settings, -Arities
            full_rule/3,                % +Rule, -Mother, -Daughters
            full_entry/2,               % +Name, -Node
            apply_full_rule/3,          % +Rule, +Daughters, -Mother
            full_root/2,                % ?Name, -Node
            rule_daughters/2,           % +Node, -Daughters
            without_daughters/2,        % +Node, -Stripped
            rule_kind/2,                % ?Rule, ?Kind
            rule_name/2,                % +Rule, -Name
            has_edge_constraints/0,
            constrain_edge/1,           % ?Node
            constrain_daughter/2        % ?Mother, ?Daughter
          ]).
:- use_module('../core/store').
:- use_module('../core/nodes').
:- use_module('../core/descriptions').
:- use_module('../core/projection').
:- use_module(instances).
:- use_module(restrictions).

/** <module> A grammar's rules, entries and roots, as full terms

Rules are numbered from 1.  Rule 0 is the root condition: it has one daughter
and no mother to speak of.  A rule's kind is `phrasal`, `spanning` (phrasal,
but only over the whole input), `lexical`, or `affix` (lexical, and applied
only where a word's spelling asks for it).
*/

%!  install_rules(+Key, +Rules, +Shapes, +Roots, +Settings, -Arities) is det.
%
%   Split each Name-Kind of Rules into its mother and daughters.  Settings
%   is a list of Name-Value, which become facts.  In an untyped grammar, rules
%   with equal Shapes differ only in their values and variables.

install_rules(Key, Rules, Shapes, Roots, Settings, Arities) :-
    select_store(Key),
    forall(nth1(Number, Shapes, Shape), add_fact(rule_shape(Number), Shape)),
    forall(member(Name-Value, Settings), add_fact(Name, Value)),
    length(Rules, Count),
    add_fact(rule_count, Count),
    findall(Arity, ( nth1(Number, Rules, Rule), install_rule(Number, Rule, Arity) ), Arities),
    findall(Number, nth1(Number, Arities, 0), Empty),
    add_fact(empty_rules, Empty),
    add_fact(roots, Roots),
    forall(( member(Root, Roots), instance_node(Root, Node) ),
           ( project(full, [Node], [Compact]), add_fact(full_root(Root), Compact) )).

install_rule(Number, Name-Kind, Arity) :-
    instance_node(Name, Node),
    fact(mother_path, MotherPath),
    (   existing_value(MotherPath, Node, Whole)
    ->  rule_daughters(Node, Members)
    ;   Members = [], Whole = Node
    ),
    without_daughters(Whole, Stripped),
    project(full, [Stripped|Members], [Mother|Daughters]),
    length(Daughters, Arity),
    add_fact(rule(Number), Name-Kind),
    add_fact(rule_arity(Number), Arity),
    add_fact(full_rule(Number), Mother-Daughters).

%!  rule_daughters(+Node, -Daughters:list) is det.
%
%   Daughters are the list at the daughters' path of the full term Node or
%   else, as in older LKB grammars, the values of its features 1, 2, ...

rule_daughters(Node, Daughters) :-
    fact(daughters_path, Path),
    (   existing_value(Path, Node, List)
    ->  fact(list_features, Lists),
        list_members(Lists, List, Daughters)
    ;   numbered_values(1, Node, Daughters)
    ).

numbered_values(Number, Node, Values) :-
    format(atom(Feature), '~d', [Number]),
    (   fact(is_typed, 1), existing_value([Feature], Node, Value)
    ->  Values = [Value|Others],
        Next is Number+1,
        numbered_values(Next, Node, Others)
    ;   Values = []
    ).

%!  without_daughters(+Node, -Stripped) is det.
%
%   Stripped is what an edge keeps of the full term Node.

without_daughters(Node, Stripped) :-
    fact(deleted_daughters, Deleted),
    (   Deleted == []
    ->  Stripped = Node
    ;   without_features(Deleted, Node, Stripped)
    ).

%!  rule_kind(?Rule, ?Kind) is nondet.

rule_kind(Rule, Kind) :-
    fact(rule_count, Count),
    between(1, Count, Rule),
    fact(rule(Rule), _-Kind).

%!  rule_name(+Rule, -Name) is det.

rule_name(Rule, Name) :-
    (   fact(rule(Rule), Known-_)
    ->  Name = Known
    ;   fact(roots, [Name|_])
    ).

%!  full_rule(+Rule, -Mother, -Daughters:list) is nondet.
%
%   Fresh terms for a rule.  Rule 0 has a solution for each root.

full_rule(0, root, [Root]) :-
    !,
    full_root(_, Root).
full_rule(Rule, Mother, Daughters) :-
    fact(full_rule(Rule), Mother-Daughters).

%!  full_root(?Name, -Node) is nondet.

full_root(Name, Node) :-
    fact(roots, Roots),
    member(Name, Roots),
    fact(full_root(Name), Node).

%!  full_entry(+Name, -Node) is semidet.

full_entry(Name, Node) :-
    instance_node(Name, Whole),
    without_daughters(Whole, Node),
    constrain_edge(Node).

%!  apply_full_rule(+Rule, +Daughters:list, -Mother) is semidet.
%
%   Unifies in place, so Daughters come to say what their context demands.

apply_full_rule(Rule, Daughters, Mother) :-
    full_rule(Rule, Mother, Wanted),
    unify(Wanted, Daughters),
    (   Rule == 0
    ->  maplist(constrain_daughter(_), Daughters)
    ;   maplist(constrain_daughter(Mother), Daughters),
        constrain_edge(Mother)
    ),
    acyclic_term(Mother-Wanted),
    !.

%!  has_edge_constraints is semidet.
%
%   True if every edge must pass constrain_edge/1.

has_edge_constraints :-
    fact(edge_constraints, _).

%!  constrain_edge(?Node) is semidet.
%!  constrain_daughter(?Mother, ?Daughter) is semidet.
%
%   Enforce an FSD, if there is one, on the full term of a new edge, and on
%   a daughter that a rule has just taken.  See restrictions.pl.

constrain_edge(Node) :-
    (   has_edge_constraints
    ->  restrict_edge(Node)
    ;   true
    ).

constrain_daughter(Mother, Daughter) :-
    (   has_edge_constraints
    ->  restrict_daughter(Daughter, Mother)
    ;   true
    ).
