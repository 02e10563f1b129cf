(* A field that only a test shows to be an integer is not read early as one. *)

module _ = struct
  type _ ty = Int : int ty | Names : string list ty
  type 'a binding = { name : string; value : 'a }
  type any = Any : 'a ty * 'a binding -> any

  let rec weight : type a. a ty -> a binding -> int -> int = fun ty b k ->
    let n = String.length b.name in
    if k > 0 then 2 * weight ty b (k - 1) + n
    else match ty with Int -> n + b.value | Names -> n

  let[@inline never] show : type a. a ty -> a -> string = fun ty v ->
    match ty with Int -> string_of_int v | Names -> String.concat "," v

  let[@inline never] renamed (Any (ty, b)) = weight ty { name = "x"; value = b.value } 2
  let[@inline never] report (Any (ty, b)) =
    let w = weight ty b 2 in
    match ty with
    | Names -> (match b.value with [] -> "empty" | x :: _ -> x ^ string_of_int w)
    | Int -> ""

  let () =
    List.iter (fun a -> Printf.printf "%d %s\n" (renamed a) (report a))
      [ Any (Int, { name = "i"; value = 3 }); Any (Names, { name = "n"; value = [ "a"; "b" ] }) ]
  let () = print_newline ()
end

module _ = struct
  type _ ty = Int : int ty | Names : string list ty
  type 'a binding = { name : string; value : 'a }
  type any = Any : 'a ty * 'a binding * 'a -> any

  let rec scan : type a. a ty -> a binding -> a -> int -> int -> int = fun ty b d k acc ->
    let acc = acc + String.length b.name in
    let acc = match ty with Int -> acc + b.value | Names -> acc in
    if k = 0 then acc else scan ty { name = "?"; value = d } d (k - 1) acc

  let[@inline never] report2 k (Any (ty, b, default)) =
    print_int (scan ty b default k 0);
    match ty with
    | Names -> print_endline (match b.value with [] -> "empty" | x :: _ -> x)
    | Int -> ()

  let () =
    List.iteri (fun i a -> report2 i a)
      [ Any (Int, { name = "i"; value = 3 }, 0); Any (Names, { name = "n"; value = [ "a"; "b" ] }, []) ]
  let () = print_newline ()
end

module _ = struct
  type 'a node = { name : string; value : 'a }
  type widget = W : 'a node * ('a node -> int) * ('a -> string) -> widget
  let rec weight b f k =
    let n = String.length b.name in
    if k > 0 then 2 * weight b f (k - 1) + n else f b + n
  let[@inline never] renamed (W (b, f, _)) = weight { name = "x"; value = b.value } f 2
  let[@inline never] report (W (b, f, show)) = let w = weight b f 2 in show b.value ^ string_of_int w
  let () =
    List.iter (fun a -> Printf.printf "%d %s\n" (renamed a) (report a))
      [ W ({ name = "i"; value = 3 }, (fun b -> b.value), string_of_int);
        W ({ name = "n"; value = [ "a" ] }, (fun _ -> 0), function [] -> "empty" | x :: _ -> x) ]
  let () = print_newline ()
end
