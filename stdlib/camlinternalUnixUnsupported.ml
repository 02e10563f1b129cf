(** The part of [Unix] that has only its types: a program that reaches one of these externals is
    rejected. A descriptor is an [int] here. *)

external map_file :
  int -> ?pos:int64 -> ('a, 'b) Bigarray.kind -> 'c Bigarray.layout -> bool -> int array -> ('a, 'b, 'c)
  Bigarray.Genarray.t = "%unsupported mapping files"
type inet_addr = string
external inet_addr_of_string : string -> inet_addr = "%unsupported networking"
external string_of_inet_addr : inet_addr -> string = "%unsupported networking"
let inet_addr_any = "\000\000\000\000"
let inet_addr_loopback = "\127\000\000\001"
let inet6_addr_any = String.make 16 '\000'
let inet6_addr_loopback = String.make 15 '\000' ^ "\001"
let is_inet6_addr address = String.length address = 16

type socket_domain = PF_UNIX | PF_INET | PF_INET6

type socket_type = SOCK_STREAM | SOCK_DGRAM | SOCK_RAW | SOCK_SEQPACKET

type sockaddr = ADDR_UNIX of string | ADDR_INET of inet_addr * int

external socket : ?cloexec:bool -> socket_domain -> socket_type -> int -> int = "%unsupported networking"
let domain_of_sockaddr = function
  | ADDR_UNIX _ -> PF_UNIX
  | ADDR_INET (address, _) -> if is_inet6_addr address then PF_INET6 else PF_INET
external socketpair : ?cloexec:bool -> socket_domain -> socket_type -> int -> int * int
  = "%unsupported networking"
external accept : ?cloexec:bool -> int -> int * sockaddr = "%unsupported networking"
external bind : int -> sockaddr -> unit = "%unsupported networking"
external connect : int -> sockaddr -> unit = "%unsupported networking"
external listen : int -> int -> unit = "%unsupported networking"

type shutdown_command = SHUTDOWN_RECEIVE | SHUTDOWN_SEND | SHUTDOWN_ALL

external shutdown : int -> shutdown_command -> unit = "%unsupported networking"
external getsockname : int -> sockaddr = "%unsupported networking"
external getpeername : int -> sockaddr = "%unsupported networking"

type msg_flag = MSG_OOB | MSG_DONTROUTE | MSG_PEEK

external recv : int -> bytes -> int -> int -> msg_flag list -> int = "%unsupported networking"
external recvfrom : int -> bytes -> int -> int -> msg_flag list -> int * sockaddr = "%unsupported networking"
external send : int -> bytes -> int -> int -> msg_flag list -> int = "%unsupported networking"
external send_substring : int -> string -> int -> int -> msg_flag list -> int = "%unsupported networking"
external sendto : int -> bytes -> int -> int -> msg_flag list -> sockaddr -> int = "%unsupported networking"
external sendto_substring : int -> string -> int -> int -> msg_flag list -> sockaddr -> int
  = "%unsupported networking"

type socket_bool_option =
  | SO_DEBUG | SO_BROADCAST | SO_REUSEADDR | SO_KEEPALIVE | SO_DONTROUTE | SO_OOBINLINE
  | SO_ACCEPTCONN | TCP_NODELAY | IPV6_ONLY | SO_REUSEPORT

type socket_int_option = SO_SNDBUF | SO_RCVBUF | SO_ERROR | SO_TYPE | SO_RCVLOWAT | SO_SNDLOWAT

type socket_optint_option = SO_LINGER

type socket_float_option = SO_RCVTIMEO | SO_SNDTIMEO

external getsockopt : int -> socket_bool_option -> bool = "%unsupported networking"
external setsockopt : int -> socket_bool_option -> bool -> unit = "%unsupported networking"
external getsockopt_int : int -> socket_int_option -> int = "%unsupported networking"
external setsockopt_int : int -> socket_int_option -> int -> unit = "%unsupported networking"
external getsockopt_optint : int -> socket_optint_option -> int option = "%unsupported networking"
external setsockopt_optint : int -> socket_optint_option -> int option -> unit = "%unsupported networking"
external getsockopt_float : int -> socket_float_option -> float = "%unsupported networking"
external setsockopt_float : int -> socket_float_option -> float -> unit = "%unsupported networking"
external open_connection : sockaddr -> in_channel * out_channel = "%unsupported networking"
external shutdown_connection : in_channel -> unit = "%unsupported networking"
external establish_server : (in_channel -> out_channel -> unit) -> sockaddr -> unit
  = "%unsupported networking"

type host_entry = {
  h_name : string; h_aliases : string array; h_addrtype : socket_domain;
  h_addr_list : inet_addr array;
}

type protocol_entry = { p_name : string; p_aliases : string array; p_proto : int }

type service_entry = { s_name : string; s_aliases : string array; s_port : int; s_proto : string }

external gethostbyname : string -> host_entry = "%unsupported networking"
external gethostbyaddr : inet_addr -> host_entry = "%unsupported networking"
external getprotobyname : string -> protocol_entry = "%unsupported networking"
external getprotobynumber : int -> protocol_entry = "%unsupported networking"
external getservbyname : string -> string -> service_entry = "%unsupported networking"
external getservbyport : int -> string -> service_entry = "%unsupported networking"

type addr_info = {
  ai_family : socket_domain; ai_socktype : socket_type; ai_protocol : int; ai_addr : sockaddr;
  ai_canonname : string;
}

type getaddrinfo_option =
  | AI_FAMILY of socket_domain | AI_SOCKTYPE of socket_type | AI_PROTOCOL of int | AI_NUMERICHOST
  | AI_CANONNAME | AI_PASSIVE

external getaddrinfo : string -> string -> getaddrinfo_option list -> addr_info list
  = "%unsupported networking"

type name_info = { ni_hostname : string; ni_service : string }

type getnameinfo_option = NI_NOFQDN | NI_NUMERICHOST | NI_NAMEREQD | NI_NUMERICSERV | NI_DGRAM

external getnameinfo : sockaddr -> getnameinfo_option list -> name_info = "%unsupported networking"

type terminal_io = {
  mutable c_ignbrk : bool; mutable c_brkint : bool; mutable c_ignpar : bool;
  mutable c_parmrk : bool; mutable c_inpck : bool; mutable c_istrip : bool;
  mutable c_inlcr : bool; mutable c_igncr : bool; mutable c_icrnl : bool; mutable c_ixon : bool;
  mutable c_ixoff : bool; mutable c_opost : bool; mutable c_obaud : int; mutable c_ibaud : int;
  mutable c_csize : int; mutable c_cstopb : int; mutable c_cread : bool;
  mutable c_parenb : bool; mutable c_parodd : bool; mutable c_hupcl : bool;
  mutable c_clocal : bool; mutable c_isig : bool; mutable c_icanon : bool;
  mutable c_noflsh : bool; mutable c_echo : bool; mutable c_echoe : bool;
  mutable c_echok : bool; mutable c_echonl : bool; mutable c_vintr : char;
  mutable c_vquit : char; mutable c_verase : char; mutable c_vkill : char;
  mutable c_veof : char; mutable c_veol : char; mutable c_vmin : int; mutable c_vtime : int;
  mutable c_vstart : char; mutable c_vstop : char;
}

external tcgetattr : int -> terminal_io = "%unsupported terminal control"

type setattr_when = TCSANOW | TCSADRAIN | TCSAFLUSH

external tcsetattr : int -> setattr_when -> terminal_io -> unit = "%unsupported terminal control"
external tcsendbreak : int -> int -> unit = "%unsupported terminal control"
external tcdrain : int -> unit = "%unsupported terminal control"

type flush_queue = TCIFLUSH | TCOFLUSH | TCIOFLUSH

external tcflush : int -> flush_queue -> unit = "%unsupported terminal control"

type flow_action = TCOOFF | TCOON | TCIOFF | TCION

external tcflow : int -> flow_action -> unit = "%unsupported terminal control"
