(** Message digests. The functions at the top level use MD5. *)

type t = string

val compare : t -> t -> int
(** The lexicographic order. *)

val equal : t -> t -> bool
(** Whether two digests are the same. *)

val string : string -> t
(** The digest of a string. *)

val bytes : bytes -> t
(** The digest of bytes. *)

val substring : string -> int -> int -> t
(** The digest of the range of a string with a given start and length. *)

val subbytes : bytes -> int -> int -> t
(** The digest of the range of bytes with a given start and length. *)

val channel : in_channel -> int -> t
(** The digest of the next bytes of a channel, or of all if the count is negative; raises [End_of_file]. *)

val file : string -> t
(** The digest of a file. *)

val output : out_channel -> t -> unit
(** Writes a digest. *)

val input : in_channel -> t
(** Reads a digest; raises [End_of_file]. *)

val to_hex : t -> string
(** The digest in lower-case hexadecimal. *)

val of_hex : string -> t
(** Reads a digest in hexadecimal; raises [Invalid_argument]. *)

val from_hex : string -> t
(** Reads a digest in hexadecimal; raises [Invalid_argument]. *)

(** A digest algorithm. *)
module type S = sig
  type t = string

  val hash_length : int
  (** The size of a digest in bytes. *)

  val compare : t -> t -> int
  (** The lexicographic order. *)

  val equal : t -> t -> bool
  (** Whether two digests are the same. *)

  val string : string -> t
  (** The digest of a string. *)

  val bytes : bytes -> t
  (** The digest of bytes. *)

  val substring : string -> int -> int -> t
  (** The digest of the range of a string with a given start and length. *)

  val subbytes : bytes -> int -> int -> t
  (** The digest of the range of bytes with a given start and length. *)

  val channel : in_channel -> int -> t
  (** The digest of the next bytes of a channel, or of all if the count is negative; raises [End_of_file]. *)

  val file : string -> t
  (** The digest of a file. *)

  val output : out_channel -> t -> unit
  (** Writes a digest. *)

  val input : in_channel -> t
  (** Reads a digest; raises [End_of_file]. *)

  val to_hex : t -> string
  (** The digest in lower-case hexadecimal. *)

  val of_hex : string -> t
  (** Reads a digest in hexadecimal; raises [Invalid_argument]. *)
end

(** BLAKE2b with 16 bytes of output. *)
module BLAKE128 : S

(** BLAKE2b with 32 bytes of output. *)
module BLAKE256 : S

(** BLAKE2b with 64 bytes of output. *)
module BLAKE512 : S

(** MD5, which no longer resists deliberate collisions. *)
module MD5 : S
