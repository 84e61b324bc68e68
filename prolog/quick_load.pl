:- module(quick_load, []).

/** <module> Keep compiled Prolog files in the cache folder

Compiling our modules and the libraries that they use would take most of the
start-up time.  Once this module is loaded, each of them is compiled only
once, to a quick load file in the folder that is Prolog's last argument.

SWI-Prolog can keep such files by itself, but only beside their sources, and
it aborts on one that is damaged.  Here a checksum comes first.  Whatever
goes wrong, the hook just fails, and Prolog loads the source as usual.

This module itself is compiled at every start, so it is short and uses no
library.
*/

:- set_prolog_flag(encoding, utf8).

:- dynamic setting/2.                   % CacheFolder, OurVersion
:- dynamic our_module/2.                % Module, Source
:- multifile user:prolog_load_file/2, user:exception/3.

% The hook fails after loading, too: Prolog then finds the module and imports from it.
user:prolog_load_file(_:Spec, Options) :-
    memberchk(if(not_loaded), Options),
    catch(preload(Spec), error(_, _), fail),
    fail.

% A module that was autoloaded while another was compiled is called directly by that code.
user:exception(undefined_predicate, Module:_, retry) :-
    our_module(Module, Source),
    \+ source_file(Source),
    use_module(Source, []).

preload(Spec) :-
    setting(Cache, Version),
    absolute_file_name(Spec, Source, [extensions([pl]), access(read), file_errors(fail)]),
    \+ source_file(Source),
    (   our_module(_, Source)
    ->  Owner = workbench(Version)
    ;   Spec = library(_),
        Owner = library
    ),
    entry(Cache, Source, Owner, Entry),
    (   catch(load_entry(Entry), error(_, _), fail)
    ->  true
    ;   compile_entry(Source, Owner, Entry)
    ).

% workbench/compiler/cache.py drops the oldest files with this extension.
entry(Cache, Source, Owner, Entry) :-
    time_file(Source, Time),
    current_prolog_flag(version, Prolog),
    current_prolog_flag(compiled_at, Build),
    ( current_predicate(janus:py_call/1) -> Bridge = janus ; Bridge = child ),
    variant_sha1(key(Source, Time, Owner, Prolog, Build, Bridge), Key),
    atomic_list_concat([Cache, /, Key, '.cached'], Entry).

load_entry(Entry) :-
    setup_call_cleanup(
        open(Entry, read, In, [type(binary)]),
        ( read_string(In, 40, Checksum),
          read_string(In, _, Code),
          variant_sha1(Entry-Code, Expected),
          atom_string(Expected, Checksum),
          seek(In, 40, bof, _),
          load_files(Entry, [stream(In), format(qlf), imports([])])
        ),
        close(In)).

compile_entry(Source, Owner, Entry) :-
    current_prolog_flag(pid, Process),
    atomic_list_concat([Entry, Process, part], '.', Draft),
    ( Owner = workbench(_) -> Options = [optimise(true)] ; Options = [] ),
    statistics(errors, Errors),
    call_cleanup(
        ( load_files(Source, ['$qlf'(Draft), imports([])|Options]),     % as qcompile/2 does
          statistics(errors, Errors),
          add_checksum(Draft, Entry),
          rename_file(Draft, Entry)
        ),
        catch(delete_file(Draft), error(_, _), true)).

add_checksum(Draft, Entry) :-
    setup_call_cleanup(open(Draft, read, In, [type(binary)]), read_string(In, _, Code), close(In)),
    variant_sha1(Entry-Code, Checksum),
    setup_call_cleanup(open(Draft, write, Out, [encoding(octet)]),
                       format(Out, '~w~s', [Checksum, Code]),
                       close(Out)).

% One module can expand goals in another, so a change to any is a change to all.
our_version(Version) :-
    findall(Module-Time, ( our_module(Module, Source), time_file(Source, Time) ), Times),
    variant_sha1(Times, Version).

note_modules(Folder) :-
    directory_files(Folder, Names),
    forall(( '$member'(Name, Names), \+ sub_atom(Name, 0, _, _, '.') ),
           note_entry(Folder, Name)).

note_entry(Folder, Name) :-
    atomic_list_concat([Folder, /, Name], Path),
    (   file_name_extension(Module, pl, Name)
    ->  assertz(our_module(Module, Path))
    ;   exists_directory(Path)
    ->  note_modules(Path)
    ;   true
    ).

:- (   current_prolog_flag(os_argv, Arguments),
       '$append'(_, [--, Cache], Arguments)
   ->  prolog_load_context(directory, Ours),
       note_modules(Ours),
       our_version(Version),
       assertz(setting(Cache, Version))
   ;   true
   ).
