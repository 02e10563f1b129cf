include Common
module Square = Square
