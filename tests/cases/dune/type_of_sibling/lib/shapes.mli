include module type of Common
module Square = Square
