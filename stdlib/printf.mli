(** Formatted output. Nothing is printed until a format has all of its arguments. *)

val fprintf : out_channel -> ('a, out_channel, unit) format -> 'a
(** Prints to a channel. *)

val printf : ('a, out_channel, unit) format -> 'a
(** Prints to standard output. *)

val eprintf : ('a, out_channel, unit) format -> 'a
(** Prints to standard error. *)

val sprintf : ('a, unit, string) format -> 'a
(** Returns the text as a string. *)

val bprintf : Buffer.t -> ('a, Buffer.t, unit) format -> 'a
(** Appends the text to a buffer. *)

val ifprintf : 'b -> ('a, 'b, 'c, unit) format4 -> 'a
(** Takes the arguments and prints nothing. *)

val ibprintf : Buffer.t -> ('a, Buffer.t, unit) format -> 'a
(** Takes the arguments and leaves the buffer alone. *)

val kfprintf : (out_channel -> 'd) -> out_channel -> ('a, out_channel, unit, 'd) format4 -> 'a
(** Prints to a channel, then passes the channel to the continuation. *)

val ikfprintf : ('b -> 'd) -> 'b -> ('a, 'b, 'c, 'd) format4 -> 'a
(** Takes the arguments, prints nothing, and calls the continuation. *)

val ksprintf : (string -> 'd) -> ('a, unit, string, 'd) format4 -> 'a
(** Passes the text to the continuation. *)

val kbprintf : (Buffer.t -> 'd) -> Buffer.t -> ('a, Buffer.t, unit, 'd) format4 -> 'a
(** Appends to a buffer, then passes the buffer to the continuation. *)

val ikbprintf : (Buffer.t -> 'd) -> Buffer.t -> ('a, Buffer.t, unit, 'd) format4 -> 'a
(** Takes the arguments, leaves the buffer alone, and calls the continuation. *)

val kprintf : (string -> 'b) -> ('a, unit, string, 'b) format4 -> 'a
(** An old name for {!ksprintf}. *)
