val length : string
