//! IR to executables.
