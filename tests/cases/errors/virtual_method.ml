class virtual shape = object method virtual area : float end
class dot = object inherit shape end
