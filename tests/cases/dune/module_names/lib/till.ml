let where () = __MODULE__ ^ " " ^ __FUNCTION__
