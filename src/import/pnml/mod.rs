//! The PNML reader.
