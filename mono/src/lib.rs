//! Typed trees to monomorphic IR.
