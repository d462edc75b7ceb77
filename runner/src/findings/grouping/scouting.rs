//! Shares out trials, and investigates failures ahead of their turn on workers that are left idle.
//!
//! A result is used only where it is what the failure would have given in its turn, and only then is
//! it paid for. So findings do not depend on the number of jobs.

use super::suspect::Suspect;
use crate::findings::cause::Cause;
use crate::findings::experiments::budget::Budget;
use crate::findings::experiments::investigate::{Diagnosis, investigate};
use crate::findings::experiments::lab::Lab;
use crate::workers::Worker;
use anyhow::Result;
use std::collections::{BTreeMap, VecDeque};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

/// What an investigation depends on, besides its failure.
#[derive(Clone)]
pub(super) struct Terms {
    pub allowance: Budget,
    /// The causes that end the worker. They are only ever added to.
    pub deadly: Arc<Vec<Cause>>,
}

pub(super) struct Report {
    pub diagnosis: Diagnosis,
    pub spent: Budget,
    terms: Terms,
    has_heeded_deadly: bool,
}

impl Report {
    fn of(worker: &mut Worker, suspect: &Suspect, terms: Terms) -> Result<Self> {
        let mut lab = Lab::new(worker, terms.allowance, &terms.deadly);
        let diagnosis = investigate(&mut lab, &suspect.specimen, suspect.helper)?;
        let (spent, has_heeded_deadly) = (lab.spent(), lab.has_heeded_deadly);
        drop(lab);
        Ok(Self { diagnosis, spent, terms, has_heeded_deadly })
    }

    fn holds_under(&self, terms: &Terms) -> bool {
        self.terms.allowance == terms.allowance
            && (!self.has_heeded_deadly || self.terms.deadly.len() == terms.deadly.len())
    }
}

/// Whether a cause explains one more failure, and what it cost to find out.
type Answer = Result<(bool, Budget)>;
pub(super) type Question<'a> = Box<dyn FnOnce(&mut Worker) -> Answer + Send + 'a>;

#[derive(Default)]
struct Board<'a> {
    /// With their positions. They come first, since the next turn waits for them.
    questions: VecDeque<(usize, Question<'a>)>,
    /// There is no answer while it is being found.
    answers: BTreeMap<usize, Option<Answer>>,
    wanted: VecDeque<(&'a Suspect, Terms)>,
    /// By case. There is no report while it is being made.
    taken: BTreeMap<usize, Option<Report>>,
    is_closed: bool,
}

#[derive(Default)]
pub(super) struct Scouting<'a> {
    board: Mutex<Board<'a>>,
    news: Condvar,
}

/// Does something to the board when it is dropped, so that a panic leaves nobody waiting.
struct Finally<'s, 'a, F: FnMut(&mut Board<'a>)>(&'s Scouting<'a>, F);

impl<'a, F: FnMut(&mut Board<'a>)> Drop for Finally<'_, 'a, F> {
    fn drop(&mut self) {
        self.1(&mut self.0.board());
        self.0.news.notify_all();
    }
}

impl<'a> Scouting<'a> {
    fn board(&self) -> MutexGuard<'_, Board<'a>> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Does the work, and then sends the scouts home.
    pub fn during<T>(&self, work: impl FnOnce() -> T) -> T {
        let _close =
            Finally(self, |board| (board.wanted, board.is_closed) = (VecDeque::new(), true));
        work()
    }

    /// Says which failures are likely to have a turn, the likeliest first.
    pub fn foresee(&self, suspects: impl Iterator<Item = &'a Suspect>, terms: &Terms) {
        let mut board = self.board();
        board.taken.retain(|_, report| report.as_ref().is_none_or(|it| it.holds_under(terms)));
        let new = suspects.filter(|suspect| !board.taken.contains_key(&suspect.case));
        board.wanted = new.map(|suspect| (suspect, terms.clone())).collect();
        self.news.notify_all();
    }

    /// The work of a scout.
    pub fn serve(&self, worker: &mut Worker) {
        while !self.board().is_closed {
            if !self.answer_one(worker) {
                self.help_or_wait(worker, |board| !board.is_closed && board.questions.is_empty());
            }
        }
    }

    /// Says whether there was a question.
    fn answer_one(&self, worker: &mut Worker) -> bool {
        let mut board = self.board();
        let Some((at, question)) = board.questions.pop_front() else { return false };
        board.answers.insert(at, None);
        drop(board);
        let _withdraw = Finally(self, |board| {
            board.answers.retain(|other, answer| *other != at || answer.is_some())
        });
        let answer = question(worker);
        self.board().answers.insert(at, Some(answer));
        true
    }

    /// The answers in the questions' order, found with the help of any scout that is free.
    pub fn ask(&self, worker: &mut Worker, questions: Vec<Question<'a>>) -> Vec<Answer> {
        self.board().questions = questions.into_iter().enumerate().collect();
        self.news.notify_all();
        while self.answer_one(worker) {}
        let is_open = |board: &mut Board| board.answers.values().any(Option::is_none);
        let board = self.news.wait_while(self.board(), is_open);
        let answers = &mut board.unwrap_or_else(PoisonError::into_inner).answers;
        std::mem::take(answers).into_values().flatten().collect()
    }

    /// If there `is_time`, investigates one wanted failure, or else waits for news.
    fn help_or_wait(&self, worker: &mut Worker, is_time: impl Fn(&Board) -> bool) {
        let mut board = self.board();
        if !is_time(&board) {
            return;
        }
        let Some((suspect, terms)) = board.wanted.pop_front() else {
            return drop(self.news.wait(board));
        };
        board.taken.insert(suspect.case, None);
        drop(board);
        let _withdraw = Finally(self, |board| {
            board.taken.retain(|case, report| *case != suspect.case || report.is_some())
        });
        // An error comes again in the failure's turn.
        if let Ok(report) = Report::of(worker, suspect, terms) {
            self.board().taken.insert(suspect.case, Some(report));
        }
    }

    /// The report on a failure whose turn has come.
    pub fn report(&self, worker: &mut Worker, suspect: &Suspect, terms: Terms) -> Result<Report> {
        let is_under_way = |board: &Board| matches!(board.taken.get(&suspect.case), Some(None));
        while is_under_way(&self.board()) {
            self.help_or_wait(worker, is_under_way);
        }
        let made = self.board().taken.remove(&suspect.case).flatten();
        made.filter(|it| it.holds_under(&terms))
            .map_or_else(|| Report::of(worker, suspect, terms), Ok)
    }
}
