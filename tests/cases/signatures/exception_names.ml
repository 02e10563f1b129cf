(* The name of an exception follows the modules around it, up to the first that has no name. *)
let show e =
  let name = Printexc.to_string e in
  match String.index_opt name '.' with
  | Some dot -> print_endline ("(unit)" ^ String.sub name dot (String.length name - dot))
  | None -> print_endline name

module A = struct module B : sig exception E end = struct exception E end end
module F (X : sig end) (Y : sig end) = struct exception E end
module G = F (A) (A)
module Fresh () = struct exception E end
module G2 = Fresh ()
module Ignoring (_ : sig end) = struct exception E end
module G3 = Ignoring (A)
module Id (X : sig exception E end) = X
module H = Id (struct exception E end)
include struct exception Included end
open struct exception Opened end
module rec R : sig val e : unit -> exn end = struct exception E let e () = E end
type exn += Added

let () =
  List.iter show [ A.B.E; G.E; G2.E; G3.E; H.E; Included; Opened; R.e (); Added ];
  show (let module L = struct exception E end in L.E);
  show (let exception Local in Local)
