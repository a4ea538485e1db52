//! Arrows out of one node that do not go together, and `&` between alternatives.

use rustc_hash::FxHashMap;

use super::chart::WrittenArrows;
use crate::compile::block::written::Subject;
use crate::diagnostic::{Code, Diagnostic, Edit};
use crate::flow::{ArrowIndex, ArrowLabel, ControlGraph, EdgeIndex, Endpoint, Flowchart, SplitFault};
use crate::graph::Side;
use crate::syntax::{Link, TokenKind, literal};
use crate::wording::excerpt;

pub(super) fn explain(
    arrows: &WrittenArrows<'_>,
    chart: &Flowchart,
    faults: &[SplitFault],
) -> Vec<Diagnostic> {
    let (mut by_source, mut shared): (FxHashMap<Endpoint, Vec<ArrowIndex>>, FxHashMap<usize, usize>) =
        Default::default();
    for (index, arrow) in (0..).zip(&chart.arrows) {
        by_source.entry(arrow.from).or_default().push(index);
        *shared.entry(arrows.next_term(index)).or_default() += 1;
    }
    let explainer = SplitExplainer { arrows, chart, by_source, shared };
    let explain_one = |&fault: &SplitFault| match fault {
        SplitFault::Ambiguous { from, plain, other } => {
            let meant = chart.is_step(from).then(|| explainer.meant_event(Code::AmbiguousSplit, other));
            meant.flatten().unwrap_or_else(|| explainer.ambiguous(from, plain, other))
        }
        SplitFault::LabelTwice { from, first, second } => explainer.label_twice(from, first, second),
        SplitFault::EventBeside { event, other, .. } => explainer
            .meant_event(Code::MisplacedEvent, other)
            .unwrap_or_else(|| explainer.event_beside(event, other)),
        SplitFault::LoneError { from, error } => explainer.lone_error(from, error),
    };
    faults.iter().map(explain_one).collect()
}

struct SplitExplainer<'a> {
    arrows: &'a WrittenArrows<'a>,
    chart: &'a Flowchart,
    by_source: FxHashMap<Endpoint, Vec<ArrowIndex>>,
    /// For the term after each written arrow, how many arrows that stands for.
    shared: FxHashMap<usize, usize>,
}

impl SplitExplainer<'_> {
    fn label(&self, arrow: ArrowIndex) -> Option<&ArrowLabel> {
        self.chart.arrow(arrow).label.as_ref()
    }

    /// The arrows out of `from` that have the label of `like`, or likewise none.
    fn alike(&self, from: Endpoint, like: ArrowIndex) -> Vec<ArrowIndex> {
        let all = self.by_source.get(&from).into_iter().flatten().copied();
        all.filter(|&arrow| self.label(arrow) == self.label(like)).collect()
    }

    fn source(&self, from: Endpoint, arrow: ArrowIndex) -> String {
        match from {
            Endpoint::Node(node) => self.arrows.written.show(Subject::Node(node)),
            _ => self.arrows.show(arrow, Side::In),
        }
    }

    /// The error for an answer that would be in order as an event, and lacks only its colon.
    fn meant_event(&self, code: Code, arrow: ArrowIndex) -> Option<Diagnostic> {
        let (kind, colon) = self.arrows.missing_colon(arrow)?;
        let (word, text) = (kind.as_str(), excerpt(self.label(arrow)?.text()));
        let message = format!("\"{text}\" is an answer and no event, because `{word}` has no colon");
        let error = self.arrows.written.diagnostic(code, self.arrows.span(arrow), message);
        let help = "if it is meant as an answer, the other arrows from there need answers too";
        Some(error.labelled("an answer").with_help(help).with_fix(format!("Write `{word}:`"), [colon]))
    }

    fn ambiguous(&self, from: Endpoint, plain: ArrowIndex, other: ArrowIndex) -> Diagnostic {
        let (arrows, source) = (self.arrows, self.source(from, plain));
        let [first, second] = [plain.min(other), plain.max(other)];
        let [one, two] = [first, second].map(|arrow| arrows.show(arrow, Side::Out));
        let message = format!("after {source}, do both {one} and {two} happen, or only one of them?");
        let source = if from == Endpoint::In { "in" } else { &source };
        let [earlier, later] = [first, second].map(|arrow| arrows.terms(arrow, Side::In).start);
        let is_reused =
            earlier != later && [earlier, later].iter().all(|&term| arrows.written.is_passed(term));
        let reuse = if is_reused {
            ". One name is one step, so if these are two, give one a name of its own: `[again \"Notify\"]`"
        } else {
            ""
        };
        let error = arrows
            .written
            .diagnostic(Code::AmbiguousSplit, arrows.end_span(second, Side::Out), message)
            .labelled("another way on")
            .also(arrows.end_span(first, Side::Out), "one way on")
            .with_help(format!(
                "for both, join them with `&`: `{source} -> {one} & {two}`. For one, give each arrow an answer: \
                 `{source} -yes-> {one}` and `{source} -no-> {two}`{reuse}"
            ));
        let plains = self.alike(from, plain);
        let own = self.by_source.get(&from).into_iter().flatten();
        let has_answers =
            own.filter_map(|&arrow| self.label(arrow)).any(|label| label.event_kind().is_none());
        if is_reused || !plains.contains(&plain) || self.chart.arrow(other).from != from {
            return error;
        }
        if has_answers {
            let is_only = plains.len() == 1 && self.is_single(plain);
            let edit = is_only.then(|| Edit::new(arrows.span(plain), "-else->"));
            return error.with_fix("Take the plain arrow when no answer holds", edit);
        }
        // One alone would pass for the likelier meaning.
        match (self.joined(&plains), self.chosen(&plains)) {
            (Some(both), Some(one)) => {
                error.with_fix("They run side by side", both).with_fix("Only one of them happens", one)
            }
            _ => error,
        }
    }

    fn label_twice(&self, from: Endpoint, first: ArrowIndex, second: ArrowIndex) -> Diagnostic {
        let (arrows, source) = (self.arrows, self.source(from, first));
        let text = self.label(first).map(|label| excerpt(&label.to_string())).unwrap_or_default();
        let [one, two] = [first, second].map(|arrow| arrows.show(arrow, Side::Out));
        let with_target = |arrow| match arrows.next_term(first) == arrows.next_term(second) {
            true => arrows.end_span(arrow, Side::Out),
            false => arrows.span(arrow).to(arrows.end_span(arrow, Side::Out)),
        };
        let alike = self.alike(from, first);
        arrows
            .written
            .diagnostic(Code::AnswerTwice, with_target(second), format!("\"{text}\" leads two ways from {source}: to {one} and to {two}"))
            .labelled("the second way")
            .also(with_target(first), "the first way")
            .with_help(format!(
                "to start both, write `-{text}-> [A] & [B]`. If only one happens, give each arrow a text of its own. \
                 If these are two questions, give them different names"
            ))
            .with_fix("Start them side by side", self.joined(&alike).filter(|_| alike.contains(&second)).unwrap_or_default())
    }

    fn event_beside(&self, event: ArrowIndex, other: ArrowIndex) -> Diagnostic {
        let (arrows, source) = (self.arrows, self.arrows.show(event, Side::In));
        let label = self.label(event).map(|label| excerpt(&label.to_string())).unwrap_or_default();
        let step = match self.chart.is_step(self.chart.arrow(other).to) {
            true => arrows.show(other, Side::Out),
            false => "[Step]".to_owned(),
        };
        let message = format!(
            "{source} has an event beside an arrow that waits for nothing, and only a step can be interrupted"
        );
        arrows
            .written
            .diagnostic(Code::MisplacedEvent, arrows.span(event), message)
            .labelled("this waits")
            .also(arrows.span(other), "this does not wait")
            .with_help(match self.label(other).map(|answer| excerpt(answer.text())) {
                Some(answer) => format!("to wait for whichever comes first, make each answer an event, as in `-on: {answer}->`"),
                None => format!(
                    "to wait for whichever comes first, make the other arrow an event too, as in `-on: reply->`. To interrupt \
                     {step}, start the event's arrow there: `{step} -{label}-> …`"
                ),
            })
    }

    fn lone_error(&self, from: Endpoint, error: ArrowIndex) -> Diagnostic {
        let source = self.source(from, error);
        let (message, help) = match self.chart.is_step(from) {
            true => (
                format!("{source} has no arrow for when it does not fail"),
                format!("add `{source} -> …` beside the error"),
            ),
            false => (
                format!("only a step can fail, and {source} is none"),
                "start the arrow at the step that fails, or make it an answer, as in `-failed->`".to_owned(),
            ),
        };
        let diagnostic =
            self.arrows.written.diagnostic(Code::MisplacedEvent, self.arrows.span(error), message);
        diagnostic.labelled("this interrupts a step").with_help(help)
    }

    /// Whether no commas make the written arrow stand for others too.
    fn is_single(&self, arrow: ArrowIndex) -> bool {
        self.shared[&self.arrows.next_term(arrow)] == 1
    }

    /// The terms after the arrow, if `all` are exactly what one written arrow stands for.
    fn comma_group(&self, all: &[ArrowIndex]) -> Option<std::ops::Range<usize>> {
        let next = self.arrows.next_term(*all.first()?);
        let is_whole =
            self.shared[&next] == all.len() && all.iter().all(|&arrow| self.arrows.next_term(arrow) == next);
        is_whole.then(|| next..next + all.len())
    }

    /// Makes one arrow to an `&` group of several.
    fn joined(&self, all: &[ArrowIndex]) -> Option<Vec<Edit>> {
        let (arrows, written) = (self.arrows, self.arrows.written);
        let is_node = |&arrow: &ArrowIndex| matches!(self.chart.arrow(arrow).to, Endpoint::Node(_));
        all.iter().all(is_node).then_some(())?;
        if let Some(group) = self.comma_group(all) {
            return Some(separators(arrows, group, TokenKind::Comma, " &"));
        }
        let mut members = Vec::new();
        for &arrow in all {
            let node =
                written.node(written.subjects[arrows.next_term(arrow)]).filter(|_| self.is_single(arrow))?;
            members.push(literal::bracketed(node.kind, &literal::spelt(node.name.as_deref()?)));
        }
        let first = arrows.next_term(all[0]);
        let mut edits = vec![match written.link(first, Side::Out) {
            Link::Start => Edit::new(written.span(first).after(), format!(" & {}", members[1..].join(" & "))),
            _ => Edit::new(written.span(first).before(), format!("{}; ", members.join(" & "))),
        }];
        for next in all[1..].iter().map(|&arrow| arrows.next_term(arrow)) {
            edits.push(written.removal(next - 1, next).filter(|_| written.is_alone(next - 1))?);
        }
        Some(edits)
    }

    /// Makes a choice of several arrows without labels.
    fn chosen(&self, all: &[ArrowIndex]) -> Option<Vec<Edit>> {
        let (arrows, written) = (self.arrows, self.arrows.written);
        if let Some(group) = self.comma_group(all) {
            return Some(vec![Edit::new(written.span(group.start).before(), "() -> ")]);
        }
        let answer = |&arrow: &ArrowIndex| {
            let name = match written.node(written.subjects[arrows.next_term(arrow)]) {
                Some(node) => node.name.as_deref()?,
                None => "done",
            };
            self.is_single(arrow)
                .then(|| Edit::new(arrows.span(arrow), format!("-{}->", literal::spelt_label(name))))
        };
        all.iter().map(answer).collect()
    }
}

/// Replaces each `old` between `terms` with `new`, which brings its own space before it.
fn separators(
    arrows: &WrittenArrows<'_>,
    terms: std::ops::Range<usize>,
    old: TokenKind,
    new: &str,
) -> Vec<Edit> {
    let written = arrows.written;
    let replaced = |term: usize| {
        let gap = written.span(term - 1).until(written.span(term));
        let separator = written.tree.tokens.within(gap).find(|token| token.kind == old)?.span;
        let with_space = gap.before().to(separator);
        Some(Edit::new(
            if with_space.of(written.source.text()).trim_start().len() == 1 { with_space } else { separator },
            new,
        ))
    };
    terms.skip(1).filter_map(replaced).collect()
}

pub(super) fn never_together(
    arrows: &WrittenArrows<'_>,
    control: &ControlGraph,
    (arrow, edges): (ArrowIndex, [EdgeIndex; 2]),
) -> Diagnostic {
    let written = arrows.written;
    let [one, other] = edges.map(|edge| written.show(Subject::Node(control.edge(edge).from)));
    let message = format!("{one} and {other} never run side by side, so `&` cannot wait for both");
    let commas = separators(arrows, arrows.terms(arrow, Side::In), TokenKind::Ampersand, ",");
    // In the middle of a chain, commas would change how the group starts too.
    let starts_chain = written.link(arrows.terms(arrow, Side::In).start, Side::In) == Link::Start;
    written
        .diagnostic(Code::NeverTogether, arrows.end_span(arrow, Side::In), message)
        .labelled("a case comes by only one of them")
        .with_help(
            "a comma goes on after whichever ran. If both should run, start them together: `… -> [A] & [B]`",
        )
        .with_fix("Go on after whichever ran", commas.into_iter().filter(|_| starts_chain))
}
