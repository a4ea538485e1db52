//! Soundness of PNML nets.
