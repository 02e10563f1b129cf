(** Regular expressions, matched by backtracking. The module remembers the last match. *)

type regexp

val regexp : string -> regexp
(** Compiles an expression, or raises [Failure]. *)

val regexp_case_fold : string -> regexp
(** Compiles an expression that ignores the case of ASCII letters. *)

val quote : string -> string
(** An expression that matches exactly this text. *)

val regexp_string : string -> regexp
(** Matches exactly this text. *)

val regexp_string_case_fold : string -> regexp
(** Matches this text in either case. *)

val string_match : regexp -> string -> int -> bool
(** Whether a match starts at the position. *)

val search_forward : regexp -> string -> int -> int
(** Where the first match at or after the position starts; raises [Not_found]. *)

val search_backward : regexp -> string -> int -> int
(** Where the last match at or before the position starts; raises [Not_found]. *)

val string_partial_match : regexp -> string -> int -> bool
(** Whether the text from the position could be the start of a match. *)

val matched_string : string -> string
(** The text of the last match, given the string that was searched. *)

val match_beginning : unit -> int
(** Where the last match starts. *)

val match_end : unit -> int
(** Where the last match ends. *)

val matched_group : int -> string -> string
(** The text of a group of the last match; raises [Not_found] if it took no part. *)

val group_beginning : int -> int
(** Where a group of the last match starts. *)

val group_end : int -> int
(** Where a group of the last match ends. *)

val global_replace : regexp -> string -> string -> string
(** Replaces every match by a template, in which a backslash and a digit name a group. *)

val replace_first : regexp -> string -> string -> string
(** Replaces the first match by a template. *)

val global_substitute : regexp -> (string -> string) -> string -> string
(** Replaces every match by what a function returns for the whole text. *)

val substitute_first : regexp -> (string -> string) -> string -> string
(** Replaces the first match by what a function returns for the whole text. *)

val replace_matched : string -> string -> string
(** Fills a template in from the last match. *)

val split : regexp -> string -> string list
(** The fields between matches, ignoring a match at either end. *)

val bounded_split : regexp -> string -> int -> string list
(** {!split} into at most so many fields. *)

val split_delim : regexp -> string -> string list
(** The fields between matches, with an empty one for a match at either end. *)

val bounded_split_delim : regexp -> string -> int -> string list
(** {!split_delim} into at most so many fields. *)

type split_result = Text of string | Delim of string

val full_split : regexp -> string -> split_result list
(** The fields and the matches between them. *)

val bounded_full_split : regexp -> string -> int -> split_result list
(** {!full_split} into at most so many fields. *)

val string_before : string -> int -> string
(** The text before a position. *)

val string_after : string -> int -> string
(** The text from a position on. *)

val first_chars : string -> int -> string
(** The first so many characters. *)

val last_chars : string -> int -> string
(** The last so many characters. *)
