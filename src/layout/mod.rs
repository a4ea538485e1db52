//! A hierarchy becomes positioned shapes.
