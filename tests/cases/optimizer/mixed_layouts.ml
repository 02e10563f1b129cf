(* One variable holds objects of several types, so one read says nothing of another. *)

module _ = struct
  type task = Task : 'a * ('a -> unit) -> task
  let[@inline never] measure k = (string_of_int k, 0.3)
  let[@inline never] run name k =
    let (Task (v, show)) =
      if k mod 2 = 0 then Task ((name, name ^ "!"), fun (_, text) -> print_string text)
      else begin
        let p = if k mod 3 = 0 then measure k else measure (-k) in
        print_string (fst p);
        Task (p, fun (label, _) -> print_string label)
      end in
    Gc.full_major ();
    print_string "-";
    show v
  let () = for k = 1 to 4 do run (string_of_int k) k done
  let () = print_newline ()
end

module _ = struct
  type _ w = P : (int * int) w | F : (int -> int) w
  type p = Pack : 'a w * 'a -> p
  let[@inline never] note n = print_int n
  let rec f : type a. a w -> a -> int -> int = fun w v k ->
    if k > 99 then begin
      note 0; note 1; note 2; note 3; note 4; note 5; note 6; note 7; note 8; note 9;
      note 10; note 11; note 12; note 13; note 14; note 15; note 16; note 17; note 18; note 19;
      note 20; note 21; note 22; note 23; note 24; note 25; note 26; note 27; note 28; note 29;
      note 30; note 31; note 32; note 33; note 34; note 35; note 36; note 37; note 38; note 39;
      note 40; note 41; note 42; note 43; note 44; note 45; note 46; note 47; note 48; note 49;
      note 50; note 51; note 52; note 53; note 54; note 55; note 56; note 57; note 58; note 59;
      note 60; note 61; note 62; note 63; note 64; note 65; note 66; note 67; note 68; note 69;
      note 70; note 71; note 72; note 73; note 74; note 75; note 76; note 77; note 78; note 79;
      note 80; note 81; note 82; note 83; note 84; note 85; note 86; note 87; note 88; note 89;
      note 90; note 91; note 92; note 93; note 94; note 95; note 96; note 97; note 98; note 99;
      note 100; note 101; note 102; note 103; note 104; note 105; note 106; note 107; note 108; note 109;
      note 110; note 111; note 112; note 113; note 114; note 115; note 116; note 117; note 118; note 119;
      note 120; note 121; note 122; note 123; note 124; note 125; note 126; note 127; note 128; note 129;
      note 130; note 131; note 132; note 133; note 134; note 135; note 136; note 137; note 138; note 139;
      note 140; note 141; note 142; note 143; note 144; note 145; note 146; note 147; note 148; note 149;
      note 150; note 151; note 152; note 153; note 154; note 155; note 156; note 157; note 158; note 159;
      note 160; note 161; note 162; note 163; note 164; note 165; note 166; note 167; note 168; note 169;
      note 170; note 171; note 172; note 173; note 174; note 175; note 176; note 177; note 178; note 179;
      note 180; note 181; note 182; note 183; note 184; note 185; note 186; note 187; note 188; note 189;
      note 190; note 191; note 192; note 193; note 194; note 195; note 196; note 197; note 198; note 199;
      note 200; note 201; note 202; note 203; note 204; note 205; note 206; note 207; note 208; note 209;
      note 210; note 211; note 212; note 213; note 214; note 215; note 216; note 217; note 218; note 219;
      note 220; note 221; note 222; note 223; note 224; note 225; note 226; note 227; note 228; note 229;
      note 230; note 231; note 232; note 233; note 234; note 235; note 236; note 237; note 238; note 239;
    end;
    if k > 0 then (let r = f w v (k - 1) in print_int r; r * 3) else
    match w with P -> fst v | F -> v 1
  let[@inline] use (Pack (w, v)) k = f w v k
  let[@inline] mk c n = print_string " "; fun x -> x + c * n
  let[@inline never] go i =
    let n = Array.length Sys.argv + i in
    print_int (use (Pack (P, (n, n + 1))) i);
    print_int (use (Pack (F, mk 7 n)) i)
  let () = for i = 1 to 3 do go i done
  let () = print_newline ()
end
