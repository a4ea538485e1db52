//! Contraction: substitution run backwards.
