//! The run-time system of compiled programs.
//!
//! As a dependency this crate is only the contract between generated code and the runtime: [`layout`] and
//! [`abi`], with the order of [`bigarray`]s. The code generator's build script compiles it again with `--cfg standalone`, which adds the
//! runtime itself, and embeds the result.
#![no_std]

pub mod abi;
pub mod bigarray;
pub mod layout;
#[cfg(any(standalone, clippy))]
mod system;
