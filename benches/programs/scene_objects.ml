(* Steps a scene of particles and emitters through an observer; stresses objects, inheritance and method calls. *)

class virtual entity =
  object (self)
    val mutable age = 0
    method virtual energy : float
    method virtual advance : float -> unit
    method expired = age > 40

    method step dt =
      age <- age + 1;
      self#advance dt
  end

class particle x0 speed =
  object
    inherit entity
    val mutable x = x0
    val mutable v = speed
    method energy = 0.5 *. ((v *. v) +. (x *. x))

    method advance dt =
      v <- v -. (x *. dt);
      x <- x +. (v *. dt)
  end

class damped x0 speed =
  object
    inherit particle x0 speed as super

    method! advance dt =
      super#advance dt;
      v <- v *. 0.99
  end

class meter =
  object
    val mutable total = 0.
    val mutable readings = 0
    method total = total
    method readings = readings

    method observe (e : entity) =
      total <- total +. e#energy;
      readings <- readings + 1
  end

let spawn tick i : entity =
  let x = float ((tick + i) mod 17) /. 8. and v = float (i mod 5) -. 2. in
  if i mod 3 = 0 then new damped x v else new particle x v

let () =
  let meter = new meter and scene = ref [] in
  for tick = 1 to Sys.opaque_identity 8_000 do
    scene := List.init 30 (spawn tick) @ List.filter (fun e -> not e#expired) !scene;
    List.iter (fun e -> e#step 0.01; meter#observe e) !scene
  done;
  Printf.printf "%d readings, energy %.3f\n" meter#readings meter#total
