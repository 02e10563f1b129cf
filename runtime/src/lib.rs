//! The run-time system of compiled programs.
