(* Short copies, overlapping or not, change exactly their bytes: in the string and in its neighbours. *)
let[@inline never] blit source from target at size = Bytes.blit source from target at size
let () =
  let wrong = ref 0 and tried = ref 0 in
  for length = 0 to 26 do
    for size = 0 to min length 18 do
      for from = 0 to length - size do
        for at = 0 to length - size do
          let text = Bytes.init length (fun i -> Char.chr (65 + i)) in
          let neighbour = Sys.opaque_identity (ref length) in
          blit text from text at size;
          let expected i = Char.chr (65 + if i >= at && i < at + size then i - at + from else i) in
          incr tried;
          if text <> Bytes.init length expected || !neighbour <> length then incr wrong
        done
      done
    done
  done;
  Printf.printf "%d tried, %d wrong\n" !tried !wrong
