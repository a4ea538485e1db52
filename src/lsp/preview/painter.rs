//! Draws on a thread of its own, so that a large picture never holds up diagnostics.

use std::collections::VecDeque;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};

use serde_json::Value;

use super::Subject;
use crate::lsp::protocol::{Answer, Failure, guarded, transport};

pub(crate) struct Job {
    /// For a preview, what it shows. A newer preview of the same makes it needless.
    shows: Option<Subject>,
    work: Box<dyn FnOnce() -> Answer<Value> + Send>,
}

impl Job {
    pub(super) fn new(shows: Option<Subject>, work: impl FnOnce() -> Answer<Value> + Send + 'static) -> Job {
        Job { shows, work: Box::new(work) }
    }
}

/// A job with the id of the request that it answers.
type Order = (Value, Job);

#[derive(Default)]
pub(crate) struct Painter(Option<(Sender<Order>, JoinHandle<()>)>);

impl Painter {
    pub fn queue(&mut self, id: Value, job: Job) {
        let (orders, _) = self.0.get_or_insert_with(|| {
            let (sender, receiver) = mpsc::channel();
            (sender, thread::spawn(move || paint(&receiver)))
        });
        // The thread ends only when the sender is dropped.
        let _ = orders.send((id, job));
    }

    /// Waits until every job has been answered.
    pub fn finish(&mut self) {
        if let Some((orders, thread)) = self.0.take() {
            drop(orders);
            let _ = thread.join();
        }
    }
}

fn paint(orders: &Receiver<Order>) {
    let mut waiting = VecDeque::new();
    while let Some((id, job)) = waiting.pop_front().or_else(|| orders.recv().ok()) {
        waiting.extend(orders.try_iter());
        let answer = if job.shows.is_some() && waiting.iter().any(|(_, newer)| newer.shows == job.shows) {
            Err(Failure::new(Failure::CONTENT_MODIFIED, "a newer preview was asked for"))
        } else {
            guarded(job.work).and_then(transport::result)
        };
        transport::respond(&id, answer);
    }
}
