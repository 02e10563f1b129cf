//! The sources of the standard library, which are part of the binary.

pub struct LibraryUnit {
    /// The module's name.
    pub name: &'static str,
    /// The name of its files, without the extension.
    pub stem: &'static str,
    pub interface: Option<&'static [u8]>,
    pub implementation: Option<&'static [u8]>,
}

pub static UNITS: &[LibraryUnit] = include!(concat!(env!("OUT_DIR"), "/library.rs"));

/// What stands before a library file's name in messages.
pub const FOLDER: &str = "<stdlib>/";

impl LibraryUnit {
    /// The prefix of its exceptions' names. In OCaml most units are members of `Stdlib`.
    pub fn printed_name(&self) -> String {
        if matches!(self.name, "Stdlib" | "Str" | "Unix" | "UnixLabels" | "Thread")
            || self.name.starts_with("Camlinternal")
        {
            self.name.to_owned()
        } else {
            format!("Stdlib.{}", self.name)
        }
    }
}
