//! Several workers for one driver.

use super::client::Worker;
use anyhow::Result;
use pixelproof_oracle::Profile;
use std::sync::{Arc, Mutex, PoisonError};

pub(crate) struct Pool {
    workers: Vec<Worker>,
}

impl Pool {
    pub fn new(first: Worker, jobs: usize) -> Self {
        let siblings: Vec<Worker> = (1..jobs).map(|_| first.sibling()).collect();
        Self { workers: [first].into_iter().chain(siblings).collect() }
    }

    pub fn profile(&self) -> Arc<Profile> {
        Arc::clone(&self.workers[0].profile)
    }

    pub fn first(&mut self) -> &mut Worker {
        &mut self.workers[0]
    }

    /// Has the first worker do something that the others depend on. Meanwhile they start, as many
    /// as there will be `tasks` for.
    pub fn lead<T>(
        &mut self,
        tasks: usize,
        work: impl FnOnce(&mut Worker) -> Result<T>,
    ) -> Result<T> {
        let (first, others) = self.workers.split_at_mut(1);
        std::thread::scope(|scope| {
            for worker in others.iter_mut().take(tasks.saturating_sub(1)) {
                scope.spawn(|| worker.warm_up());
            }
            work(&mut first[0])
        })
    }

    /// Has the first worker do `work`, while each of the others does `aside`.
    pub fn beside<T>(
        &mut self,
        aside: impl Fn(&mut Worker) + Sync,
        work: impl FnOnce(&mut Worker) -> T,
    ) -> T {
        let (first, others) = self.workers.split_at_mut(1);
        std::thread::scope(|scope| {
            others.iter_mut().for_each(|worker| _ = scope.spawn(|| aside(worker)));
            work(&mut first[0])
        })
    }

    /// Gives each item to the next free worker, and returns what `work` collected, in the items'
    /// order. The first error stops the rest, and is returned beside what was collected until then.
    pub fn each<I: Send, O: Send>(
        &mut self,
        items: impl Iterator<Item = I> + Send,
        work: impl Fn(&mut Worker, I, &mut Vec<O>) -> Result<()> + Sync,
    ) -> (Vec<O>, Result<()>) {
        let most = items.size_hint().1.unwrap_or(usize::MAX);
        let shared = Mutex::new((items.enumerate(), Vec::new(), Ok(())));
        let lock = || shared.lock().unwrap_or_else(PoisonError::into_inner);
        let next = || {
            let (items, _, outcome) = &mut *lock();
            if outcome.is_ok() { items.next() } else { None }
        };
        let serve = |worker: &mut Worker| {
            while let Some((at, item)) = next() {
                let mut collected = Vec::new();
                let result = work(worker, item, &mut collected);
                let (_, all, outcome) = &mut *lock();
                all.push((at, collected));
                if outcome.is_ok() {
                    *outcome = result;
                }
            }
        };
        let (first, others) = self.workers.split_at_mut(1);
        std::thread::scope(|scope| {
            for worker in others.iter_mut().take(most.saturating_sub(1)) {
                scope.spawn(|| serve(worker));
            }
            serve(&mut first[0]);
        });
        let (_, mut all, outcome) = shared.into_inner().unwrap_or_else(PoisonError::into_inner);
        all.sort_by_key(|(at, _)| *at);
        let mut outputs = Vec::with_capacity(all.iter().map(|(_, some)| some.len()).sum());
        all.into_iter().for_each(|(_, some)| outputs.extend(some));
        (outputs, outcome)
    }
}
