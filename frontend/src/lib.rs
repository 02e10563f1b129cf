//! Source bytes to syntax trees.
