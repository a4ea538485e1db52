//! Says why a `mixed` block has no proof.

use super::written::Written;
use crate::analysis::MixedFailure;
use crate::diagnostic::{Code, Diagnostic};
use crate::net::Draft;

pub(super) fn explain(written: &Written<'_>, _draft: &Draft, _failure: &MixedFailure) -> Diagnostic {
    written.diagnostic(Code::UnprovedMixed, written.block.keyword_span, "`mixed` blocks cannot be proved yet")
}
