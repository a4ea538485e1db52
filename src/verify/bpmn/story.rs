//! Why a BPMN process is unsound, in its own names.

use rustc_hash::FxHashSet;

use crate::bpmn::{ElementIndex, ElementKind, Failure, FailureKind, FlowIndex, PROCESS, Step, Token, Wiring};
use crate::graph::Adjacency;
use crate::verify::report::wrapped;
use crate::wording::{excerpt, listed};

pub(super) fn of_failure(wiring: &Wiring<'_>, failure: &Failure) -> String {
    let story = Story { wiring, failure };
    let (fate, then, cause) = match &failure.kind {
        FailureKind::TwoTokens(token) => (
            "run the same work twice at once",
            format!("there are two tokens {}", story.place(*token)),
            story.why_two(*token),
        ),
        FailureKind::Deadlock => {
            let (then, cause) = story.wait().unwrap_or_else(|| ("nothing can move".to_owned(), None));
            ("get stuck", then, cause)
        }
        FailureKind::Livelock(round) => {
            let named = round
                .iter()
                .filter(|&&element| story.is_worth_telling(element))
                .map(|&element| story.name(element));
            let names: Vec<_> = named.chain(round.first().map(|&first| story.name(first))).collect();
            let names = listed(names[..(names.len() - 1).max(1)].iter().cloned(), "and");
            (
                "go on without ever ending",
                format!("{names} can go round and round, but no run leads to the end"),
                story.wait().map(|(wait, _)| wait),
            )
        }
    };
    let steps = story.steps();
    let run = if steps.is_empty() {
        "nothing has run yet".to_owned()
    } else {
        wrapped(&steps, '→', "step", String::clone)
    };
    let tokens: Vec<_> = failure.marking.chunk_by(|a, b| a == b).collect();
    let leaves = wrapped(&tokens, '+', "place", |same| format!("{} {}", same.len(), story.place(same[0])));
    let cause = cause.map(|cause| format!("\n  cause:  {cause}")).unwrap_or_default();
    format!("a case can {fate}\n  run:    {run}\n  leaves: {leaves}\n  then:   {then}{cause}")
}

/// `dead` has the elements that never run.
pub(super) fn of_dead(wiring: &Wiring<'_>, dead: &[ElementIndex]) -> String {
    let is_unconnected = |&&at: &&ElementIndex| {
        wiring.incoming.of(at).is_empty() && !matches!(wiring.kind(at), ElementKind::Boundary(_))
    };
    let first = wiring.element(dead[0]);
    let cause = match dead.iter().find(is_unconnected).map(|&at| (at, wiring.kind(at))) {
        _ if wiring.is_aimed_at(dead[0]) => Some("what it catches is never thrown".to_owned()),
        Some((_, ElementKind::Start)) => None,
        Some((at, _)) => Some(format!(
            "no flow leads to {}",
            if at == dead[0] { "it".to_owned() } else { wiring.element(at).described() }
        )),
        None => wiring
            .incoming
            .of(dead[0])
            .iter()
            .map(|&flow| wiring.process.flow(flow).source)
            .find(|source| !dead.contains(source))
            .map(|source| format!("no case goes on to it from {}", wiring.element(source).described())),
    };
    let others = listed(dead[1..].iter().map(|&at| wiring.element(at).described()), "or");
    let lines = [("nor:   ", Some(others).filter(|others| !others.is_empty())), ("cause: ", cause)];
    let lines = lines.into_iter().filter_map(|(word, text)| Some(format!("\n  {word} {}", text?)));
    format!("{} can never run{}", first.described(), lines.collect::<String>())
}

struct Story<'a> {
    wiring: &'a Wiring<'a>,
    failure: &'a Failure,
}

impl Story<'_> {
    /// `"Pack"`, or its kind and id.
    fn name(&self, index: ElementIndex) -> String {
        let element = self.wiring.element(index);
        element.name.as_deref().map_or_else(|| element.described(), |name| format!("\"{}\"", excerpt(name)))
    }

    fn is_worth_telling(&self, index: ElementIndex) -> bool {
        let element = self.wiring.element(index);
        index != PROCESS
            && (element.name.is_some()
                || element.kind.is_activity()
                || matches!(element.kind, ElementKind::Boundary(_)))
    }

    /// The elements that have a name, each with the answers that were taken there.
    fn steps(&self) -> Vec<String> {
        let told = |step: &Step| {
            let has_choice = step.flows().count() < self.wiring.outgoing.of(step.element).len();
            let answers: Vec<_> = step
                .flows()
                .filter(|_| has_choice)
                .filter_map(|flow| self.wiring.process.flow(flow).name.as_deref())
                .collect();
            let answers = listed(answers.into_iter().map(excerpt), "and");
            let element = self.wiring.element(step.element);
            let name = (step.is_arrival() && self.is_worth_telling(step.element))
                .then(|| excerpt(element.name.as_deref().unwrap_or(&element.id)));
            let words: Vec<_> =
                name.into_iter().chain((!answers.is_empty()).then(|| format!("({answers})"))).collect();
            (!words.is_empty()).then(|| words.join(" "))
        };
        self.failure.run.iter().filter_map(told).collect()
    }

    fn place(&self, token: Token) -> String {
        match token {
            Token::OnFlow(flow) => {
                let flow = self.wiring.process.flow(flow);
                format!("between {} and {}", self.name(flow.source), self.name(flow.target))
            }
            Token::Running(activity) => format!("in {}", self.name(activity)),
            Token::Ready(element) | Token::Fired(element) => format!("at {}", self.name(element)),
        }
    }

    /// The earliest join that has some of its tokens, and why the others do not come.
    fn wait(&self) -> Option<(String, Option<String>)> {
        let Story { wiring, failure } = *self;
        let flows = failure
            .marking
            .iter()
            .filter_map(|&token| if let Token::OnFlow(flow) = token { Some(flow) } else { None });
        let full: FxHashSet<FlowIndex> = flows.clone().collect();
        let (has, join, lacks) = flows.clone().find_map(|has| {
            let join =
                Some(wiring.process.flow(has).target).filter(|&join| wiring.kind(join).synchronises())?;
            Some((has, join, *wiring.incoming.of(join).iter().find(|flow| !full.contains(flow))?))
        })?;
        let [from, missing] = [has, lacks].map(|flow| self.name(wiring.process.flow(flow).source));
        let wait = format!(
            "{} has the token from {from}, and waits for ever for one from {missing}",
            wiring.element(join).described()
        );
        Some((wait, self.why_missing(join, has, lacks)))
    }

    /// Blames the last choice that could have led to the flow `lacks`, and did not.
    fn why_missing(&self, join: ElementIndex, has: FlowIndex, lacks: FlowIndex) -> Option<String> {
        let (wiring, process) = (self.wiring, self.wiring.process);
        let pairs = process
            .indices()
            .filter(|&from| from != join)
            .flat_map(|from| wiring.successors.of(from).iter().map(move |&to| (to, from)));
        let backward = Adjacency::new(process.elements.len(), pairs);
        let [to_had, to_lacked] = [has, lacks].map(|flow| backward.reachable(&[process.flow(flow).source]));
        let leads = |to: &[bool], goal: FlowIndex, token: &Token| match *token {
            Token::OnFlow(flow) => flow == goal || to[process.flow(flow).target as usize],
            Token::Ready(element) | Token::Running(element) | Token::Fired(element) => to[element as usize],
        };
        let turned_away = |step: &&Step| {
            let could = to_lacked[step.element as usize] && wiring.successors.of(step.element).len() > 1;
            could && !step.gives.is_empty() && !step.gives.iter().any(|token| leads(&to_lacked, lacks, token))
        };
        let noun = wiring.kind(join).noun();
        let Some(step) = self.failure.run.iter().rev().find(turned_away) else {
            let is_unreached =
                !wiring.entries.of(wiring.element(join).scope).iter().any(|&entry| to_lacked[entry as usize]);
            return is_unreached
                .then(|| format!("no way leads to that flow without passing the {noun} first"));
        };
        let split = wiring.element(step.element).described();
        Some(match step.gives[0] {
            Token::Ready(event) => {
                format!("after {} breaks off {split}, no way leads there", wiring.element(event).described())
            }
            _ if step.gives.iter().any(|token| leads(&to_had, has, token)) => {
                let some =
                    if wiring.kind(step.element).is_choice() { "one branch" } else { "only some branches" };
                format!(
                    "{split} takes {some}, and the {noun} waits for all; an {} gateway would join them",
                    if some == "one branch" { "exclusive" } else { "inclusive" }
                )
            }
            _ => format!("at {split}, a branch can leave the others that the {noun} waits for"),
        })
    }

    /// The run backwards, and for each step how many of the two tokens at `token` descend from it.
    fn ancestry(&self, token: Token) -> impl Iterator<Item = (&Step, usize)> {
        let mut ancestors = [(); 2].map(|()| FxHashSet::from_iter([token]));
        self.failure.run.iter().rev().map(move |step| {
            let mut descends = [false; 2];
            for given in &step.gives {
                // A token that was given is one of the two. The other was there before.
                if let Some(which) = ancestors.iter_mut().position(|own| own.remove(given)) {
                    descends[which] = true;
                }
            }
            let is_join = self.wiring.kind(step.element).synchronises();
            let joined = self.wiring.incoming.of(step.element).iter().filter(|_| is_join);
            for (own, _) in ancestors.iter_mut().zip(descends).filter(|&(_, descends)| descends) {
                own.extend(joined.clone().map(|&flow| Token::OnFlow(flow)).chain([step.token]));
            }
            (step, descends.into_iter().filter(|&descends| descends).count())
        })
    }

    /// Blames the step at which the two tokens parted, and the nearest merge before the two.
    fn why_two(&self, token: Token) -> Option<String> {
        let (wiring, process) = (self.wiring, self.wiring.process);
        let mut merge = match token {
            Token::OnFlow(flow) => process.flow(flow).source,
            Token::Ready(element) | Token::Running(element) | Token::Fired(element) => element,
        };
        for _ in process.indices() {
            let &[only] = wiring.incoming.of(merge) else { break };
            merge = process.flow(only).source;
        }
        let pairs =
            process.flows.iter().filter(|flow| flow.source != merge).map(|flow| (flow.target, flow.source));
        let leads_there = Adjacency::new(process.elements.len(), pairs).reachable(&[merge]);
        let is_offshoot =
            |step: &Step| !wiring.element(step.element).interrupts && leads_there[step.element as usize];
        let is_split = |step: &Step| {
            step.flows().filter(|&flow| leads_there[process.flow(flow).target as usize]).count() > 1
        };
        let parted = self.ancestry(token).find_map(|(step, leads_to)| {
            (is_offshoot(step) && leads_to > 0 || is_split(step) && leads_to == 2).then_some(step)
        });
        let latest = || self.failure.run.iter().rev().find(|step| is_offshoot(step) || is_split(step));
        let Some(step) = parted.or_else(latest) else {
            let split = self.failure.run.iter().rev().find(|step| step.flows().count() > 1)?;
            return Some(format!(
                "{} starts several branches again, before those of the last round have ended",
                wiring.element(split.element).described()
            ));
        };
        let split = wiring.element(step.element).described();
        let does = match wiring.kind(step.element) {
            _ if is_offshoot(step) => "does not interrupt, so it adds a branch",
            ElementKind::PARALLEL => "starts several branches",
            _ => "can take several of its flows at once",
        };
        let meets = wiring.incoming.of(merge).len() > 1 && !wiring.kind(merge).synchronises();
        let meeting = meets.then(|| {
            format!(", and {} lets each through without waiting", wiring.element(merge).described())
        });
        Some(format!("{split} {does}{}", meeting.unwrap_or_default()))
    }
}
