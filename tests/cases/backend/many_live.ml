(* So many values are live across so many calls that the code generator stops tracking them one by one. *)
let[@inline never] s x = Gc.minor (); string_of_int x
let[@inline never] f x = float (String.length (s x))
let[@inline never] both () =
  let texts = [|
    s 0; s 1; s 2; s 3; s 4; s 5; s 6; s 7; s 8; s 9; s 10; s 11; s 12; s 13; s 14;
    s 15; s 16; s 17; s 18; s 19; s 20; s 21; s 22; s 23; s 24; s 25; s 26; s 27; s 28; s 29;
    s 30; s 31; s 32; s 33; s 34; s 35; s 36; s 37; s 38; s 39; s 40; s 41; s 42; s 43; s 44;
    s 45; s 46; s 47; s 48; s 49; s 50; s 51; s 52; s 53; s 54; s 55; s 56; s 57; s 58; s 59;
    s 60; s 61; s 62; s 63; s 64; s 65; s 66; s 67; s 68; s 69; s 70; s 71; s 72; s 73; s 74;
    s 75; s 76; s 77; s 78; s 79; s 80; s 81; s 82; s 83; s 84; s 85; s 86; s 87; s 88; s 89;
    s 90; s 91; s 92; s 93; s 94; s 95; s 96; s 97; s 98; s 99; s 100; s 101; s 102; s 103; s 104;
    s 105; s 106; s 107; s 108; s 109; s 110; s 111; s 112; s 113; s 114; s 115; s 116; s 117; s 118; s 119;
    s 120; s 121; s 122; s 123; s 124; s 125; s 126; s 127; s 128; s 129; s 130; s 131; s 132; s 133; s 134;
    s 135; s 136; s 137; s 138; s 139; s 140; s 141; s 142; s 143; s 144; s 145; s 146; s 147; s 148; s 149;
    s 150; s 151; s 152; s 153; s 154; s 155; s 156; s 157; s 158; s 159; s 160; s 161; s 162; s 163; s 164;
    s 165; s 166; s 167; s 168; s 169; s 170; s 171; s 172; s 173; s 174; s 175; s 176; s 177; s 178; s 179;
    s 180; s 181; s 182; s 183; s 184; s 185; s 186; s 187; s 188; s 189; s 190; s 191; s 192; s 193; s 194;
    s 195; s 196; s 197; s 198; s 199; s 200; s 201; s 202; s 203; s 204; s 205; s 206; s 207; s 208; s 209;
    s 210; s 211; s 212; s 213; s 214; s 215; s 216; s 217; s 218; s 219; s 220; s 221; s 222; s 223; s 224;
    s 225; s 226; s 227; s 228; s 229; s 230; s 231; s 232; s 233; s 234; s 235; s 236; s 237; s 238; s 239;
  |] in
  let floats = [|
    f 0; f 1; f 2; f 3; f 4; f 5; f 6; f 7; f 8; f 9; f 10; f 11; f 12; f 13; f 14;
    f 15; f 16; f 17; f 18; f 19; f 20; f 21; f 22; f 23; f 24; f 25; f 26; f 27; f 28; f 29;
    f 30; f 31; f 32; f 33; f 34; f 35; f 36; f 37; f 38; f 39; f 40; f 41; f 42; f 43; f 44;
    f 45; f 46; f 47; f 48; f 49; f 50; f 51; f 52; f 53; f 54; f 55; f 56; f 57; f 58; f 59;
    f 60; f 61; f 62; f 63; f 64; f 65; f 66; f 67; f 68; f 69; f 70; f 71; f 72; f 73; f 74;
    f 75; f 76; f 77; f 78; f 79; f 80; f 81; f 82; f 83; f 84; f 85; f 86; f 87; f 88; f 89;
    f 90; f 91; f 92; f 93; f 94; f 95; f 96; f 97; f 98; f 99; f 100; f 101; f 102; f 103; f 104;
    f 105; f 106; f 107; f 108; f 109; f 110; f 111; f 112; f 113; f 114; f 115; f 116; f 117; f 118; f 119;
    f 120; f 121; f 122; f 123; f 124; f 125; f 126; f 127; f 128; f 129; f 130; f 131; f 132; f 133; f 134;
    f 135; f 136; f 137; f 138; f 139; f 140; f 141; f 142; f 143; f 144; f 145; f 146; f 147; f 148; f 149;
    f 150; f 151; f 152; f 153; f 154; f 155; f 156; f 157; f 158; f 159; f 160; f 161; f 162; f 163; f 164;
    f 165; f 166; f 167; f 168; f 169; f 170; f 171; f 172; f 173; f 174; f 175; f 176; f 177; f 178; f 179;
    f 180; f 181; f 182; f 183; f 184; f 185; f 186; f 187; f 188; f 189; f 190; f 191; f 192; f 193; f 194;
    f 195; f 196; f 197; f 198; f 199; f 200; f 201; f 202; f 203; f 204; f 205; f 206; f 207; f 208; f 209;
    f 210; f 211; f 212; f 213; f 214; f 215; f 216; f 217; f 218; f 219; f 220; f 221; f 222; f 223; f 224;
    f 225; f 226; f 227; f 228; f 229; f 230; f 231; f 232; f 233; f 234; f 235; f 236; f 237; f 238; f 239;
  |] in
  (texts, floats)
let () =
  let texts, floats = both () in
  Printf.printf "%b %g\n" (texts = Array.init 240 string_of_int) (Array.fold_left ( +. ) 0. floats)
