type 'a t = 'a eff = ..

exception Unhandled : 'a t -> exn
exception Continuation_already_resumed

external perform : 'a t -> 'a = "%unsupported Effect"

module Deep = struct
  type nonrec ('a, 'b) continuation = ('a, 'b) continuation

  type ('a, 'b) handler = {
    retc : 'a -> 'b;
    exnc : exn -> 'b;
    effc : 'c. 'c t -> (('c, 'b) continuation -> 'b) option;
  }

  type 'a effect_handler = { effc : 'b. 'b t -> (('b, 'a) continuation -> 'a) option }

  external continue : ('a, 'b) continuation -> 'a -> 'b = "%unsupported Effect"
  external discontinue : ('a, 'b) continuation -> exn -> 'b = "%unsupported Effect"
  external match_with : ('c -> 'a) -> 'c -> ('a, 'b) handler -> 'b = "%unsupported Effect"
  external try_with : ('b -> 'a) -> 'b -> 'a effect_handler -> 'a = "%unsupported Effect"
  external get_callstack : ('a, 'b) continuation -> int -> Printexc.raw_backtrace = "%unsupported Effect"

  let discontinue_with_backtrace continuation exn _ = discontinue continuation exn
end

module Shallow = struct
  type ('a, 'b) continuation

  type ('a, 'b) handler = {
    retc : 'a -> 'b;
    exnc : exn -> 'b;
    effc : 'c. 'c t -> (('c, 'a) continuation -> 'b) option;
  }

  external fiber : ('a -> 'b) -> ('a, 'b) continuation = "%unsupported Effect"
  external continue_with : ('c, 'a) continuation -> 'c -> ('a, 'b) handler -> 'b = "%unsupported Effect"
  external discontinue_with : ('c, 'a) continuation -> exn -> ('a, 'b) handler -> 'b = "%unsupported Effect"
  external get_callstack : ('a, 'b) continuation -> int -> Printexc.raw_backtrace = "%unsupported Effect"

  let discontinue_with_backtrace continuation exn _ handler = discontinue_with continuation exn handler
end
