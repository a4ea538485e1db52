//! The kinds of diagnostic. Their names are a promise to scripts.

use super::Severity;

/// One section for each code, so that the manual and `andor explain` cannot differ.
const EXPLANATIONS: &str = include_str!("../../docs/diagnostics.md");

macro_rules! codes {
    ($($severity:ident $variant:ident $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Code {
            $($variant,)*
        }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$variant,)*];

            pub fn as_str(self) -> &'static str {
                match self {
                    $(Code::$variant => $name,)*
                }
            }

            pub fn severity(self) -> Severity {
                match self {
                    $(Code::$variant => Severity::$severity,)*
                }
            }
        }
    };
}

codes! {
    Error Encoding "encoding",
    Error NotAndor "not-andor",
    Error Limit "limit",
    Error BadFence "bad-fence",
    Error EngineTime "engine-time",

    Error Syntax "syntax",
    Error Unclosed "unclosed",
    Error WrongArrow "wrong-arrow",
    Error UnknownKeyword "unknown-keyword",
    Error NeedsBrackets "needs-brackets",
    Error NeedsQuotes "needs-quotes",
    Error BadEscape "bad-escape",
    Error BadName "bad-name",
    Error BadLabel "bad-label",
    Error BadTag "bad-tag",
    Error BadGroup "bad-group",
    Error NeedsFlow "needs-flow",
    Error MisplacedInOut "misplaced-in-out",

    Error MissingImport "missing-import",
    Error ImportCycle "import-cycle",
    Error DefinedTwice "defined-twice",
    Error UnknownNet "unknown-net",
    Error Recursion "recursion",

    Error PlaceAndTransition "place-and-transition",
    Error TwoLabels "two-labels",
    Error TwoTags "two-tags",
    Error AlreadyRefined "already-refined",
    Error UnknownTarget "unknown-target",
    Error TargetKind "target-kind",

    Error NoInput "no-input",
    Error NoOutput "no-output",
    Error BorderKinds "border-kinds",
    Error Unreachable "unreachable",
    Error DeadEnd "dead-end",
    Error AmbiguousSplit "ambiguous-split",
    Error AnswerTwice "answer-twice",
    Error MisplacedEvent "misplaced-event",
    Error NeverTogether "never-together",
    Error UnsoundFlow "unsound-flow",
    Error OutcomeMismatch "outcome-mismatch",
    Error SeveralInputs "several-inputs",
    Error SeveralOutputs "several-outputs",
    Error ChoiceInAnd "choice-in-and",
    Error MergeInAnd "merge-in-and",
    Error CycleInAnd "cycle-in-and",
    Error ForkInOr "fork-in-or",
    Error JoinInOr "join-in-or",
    Error UnsoundMixed "unsound-mixed",
    Error UnprovedMixed "unproved-mixed",

    Warning LoneAnswer "lone-answer",
    Warning MissingColon "missing-colon",
    Warning LateDeadline "late-deadline",
    Warning SimilarOutcome "similar-outcome",
    Warning RoleInName "role-in-name",
    Warning NeedlessMixed "needless-mixed",
    Warning RepeatedArrow "repeated-arrow",
    Warning ImpliedArrow "implied-arrow",
    Warning SimilarNames "similar-names",
    Warning NamedLikeNet "named-like-net",
    Warning CurlyQuotes "curly-quotes",
    Warning HiddenName "hidden-name",
    Warning LinkedImport "linked-import",
}

impl Code {
    /// What the code means, with a wrong and a right example, in Markdown.
    pub fn explanation(self) -> &'static str {
        let mut sections = EXPLANATIONS.split("\n## ").filter_map(|section| section.split_once('\n'));
        sections.find(|(heading, _)| heading.trim() == self.as_str()).map_or("", |(_, text)| text.trim())
    }
}
