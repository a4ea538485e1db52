//! Draws on a thread of its own, so that a large picture never holds up diagnostics.

use std::collections::VecDeque;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};

use serde_json::Value;

use super::NetSelector;
use crate::lsp::protocol::{Response, ResponseError, guarded, transport};

pub(crate) struct Job {
    /// For a preview, what it shows. A newer preview of the same makes it needless.
    shows: Option<NetSelector>,
    work: Box<dyn FnOnce() -> Response<Value> + Send>,
}

impl Job {
    pub(super) fn new(
        shows: Option<NetSelector>,
        work: impl FnOnce() -> Response<Value> + Send + 'static,
    ) -> Job {
        Job { shows, work: Box::new(work) }
    }

    pub fn run(self) -> Response<Value> {
        guarded(self.work)
    }
}

/// A job with the id of the request that it answers.
type QueuedJob = (Value, Job);

#[derive(Default)]
pub(crate) struct Worker(Option<(Sender<QueuedJob>, JoinHandle<()>)>);

impl Worker {
    pub fn queue(&mut self, id: Value, job: Job) {
        let (jobs, _) = self.0.get_or_insert_with(|| {
            let (sender, receiver) = mpsc::channel();
            (sender, thread::spawn(move || work(&receiver)))
        });
        // The thread ends only when the sender is dropped.
        let _ = jobs.send((id, job));
    }

    /// Waits until every job has been answered.
    pub fn finish(&mut self) {
        if let Some((jobs, thread)) = self.0.take() {
            drop(jobs);
            let _ = thread.join();
        }
    }
}

fn work(jobs: &Receiver<QueuedJob>) {
    let mut waiting = VecDeque::new();
    while let Some((id, job)) = waiting.pop_front().or_else(|| jobs.recv().ok()) {
        waiting.extend(jobs.try_iter());
        let answer = if job.shows.is_some() && waiting.iter().any(|(_, newer)| newer.shows == job.shows) {
            Err(ResponseError::new(ResponseError::CONTENT_MODIFIED, "a newer preview was asked for"))
        } else {
            job.run().and_then(transport::result)
        };
        transport::respond(&id, answer);
    }
}
