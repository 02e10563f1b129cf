let last = ref None
class c = object (self) initializer last := Some self end
