//! From a flat net to source.
