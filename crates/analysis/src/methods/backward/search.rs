//! The guesses that one set of goals rests on.

use std::collections::VecDeque;

use pnet_net::TransitionId;

use super::samples::Samples;
use crate::board::Board;
use crate::facts::{Exclusions, Refuter};
use crate::net::{Submarking, SubmarkingSet};
use crate::work::{Meter, Reservation, Stop};

/// Something that must be shown impossible.
#[derive(Clone, Copy)]
enum Duty {
    Goal(usize),
    /// That a firing leads to a marking that meets a guess.
    Entry(u32, TransitionId),
}

/// A demand that is supposed unreachable.
struct Guess {
    demand: Submarking,
    /// The duties that rest on it.
    serves: Vec<Duty>,
    is_withdrawn: bool,
}

pub(super) struct Search<'a> {
    board: &'a Board,
    goals: Vec<Submarking>,
    guesses: Vec<Guess>,
    standing: SubmarkingSet,
    duties: VecDeque<Duty>,
    duties_made: usize,
    memory: Reservation<'a>,
}

impl<'a> Search<'a> {
    pub(super) fn new(board: &'a Board, goals: Vec<Submarking>) -> Self {
        let (duties, memory) =
            ((0..goals.len()).map(Duty::Goal).collect(), board.budget().reserve());
        Self {
            board,
            goals,
            guesses: Vec::new(),
            standing: SubmarkingSet::new(),
            duties,
            duties_made: 0,
            memory,
        }
    }

    /// The next goal that is reachable, with a sample that meets it. After the last, the standing
    /// guesses are inductive, and rule out the other goals.
    pub(super) async fn next_met(
        &mut self,
        samples: &mut Samples<'_>,
        refuter: &mut Refuter,
        meter: &mut Meter,
    ) -> Result<Option<(Submarking, usize)>, Stop> {
        while let Some(duty) = self.duties.pop_front() {
            meter.tick(4)?;
            meter.pause().await;
            let demand = match duty {
                Duty::Goal(goal) => self.goals[goal].clone(),
                Duty::Entry(guess, _) if !self.keep_if_needed(guess) => continue,
                Duty::Entry(guess, transition) => Submarking::before(
                    self.board.net(),
                    transition,
                    &self.guesses[guess as usize].demand,
                ),
            };
            if refuter.refutes(&demand, meter)? {
                continue;
            }
            let mut work = 32;
            let covering = self.standing.covered_by(&demand, &mut work);
            meter.tick(work)?;
            if let Some(guess) = covering {
                self.guesses[guess as usize].serves.push(duty);
                continue;
            }
            match (samples.meeting(&demand, meter)?, duty) {
                (None, _) => self.guess(samples.widen(&demand, meter)?, duty)?,
                (Some(sample), Duty::Goal(_)) => return Ok(Some((demand, sample))),
                (Some(sample), Duty::Entry(guess, transition)) => {
                    if samples.meeting(&self.guesses[guess as usize].demand, meter)?.is_none() {
                        samples.fire(sample, transition, meter)?;
                    }
                    self.withdraw(guess);
                }
            }
        }
        Ok(None)
    }

    fn guess(&mut self, demand: Submarking, duty: Duty) -> Result<(), Stop> {
        let (number, ways) =
            (self.guesses.len() as u32, Exclusions::ways_into(self.board.flat(), &demand));
        self.duties_made += ways.len();
        self.duties.extend(ways.into_iter().map(|transition| Duty::Entry(number, transition)));
        self.standing.set(&demand, Some(number));
        self.guesses.push(Guess { demand, serves: vec![duty], is_withdrawn: false });
        let guesses = size_of_val(&self.guesses[..]) + self.standing.bytes();
        self.memory.hold(guesses + size_of::<Duty>() * self.duties_made)
    }

    /// Says whether the guess stands, after withdrawing it if nothing rests on it any more.
    fn keep_if_needed(&mut self, guess: u32) -> bool {
        while let Some(&Duty::Entry(served, _)) = self.guesses[guess as usize].serves.last()
            && self.guesses[served as usize].is_withdrawn
        {
            self.guesses[guess as usize].serves.pop();
        }
        let Guess { serves, is_withdrawn, .. } = &self.guesses[guess as usize];
        if serves.is_empty() && !is_withdrawn {
            self.withdraw(guess);
        }
        !self.guesses[guess as usize].is_withdrawn
    }

    fn withdraw(&mut self, guess: u32) {
        let guess = &mut self.guesses[guess as usize];
        guess.is_withdrawn = true;
        self.standing.set(&guess.demand, None);
        // These come first, to carry a new sample on towards the goals.
        std::mem::take(&mut guess.serves)
            .into_iter()
            .rev()
            .for_each(|duty| self.duties.push_front(duty));
    }

    pub(super) fn into_exclusions(self) -> Vec<Submarking> {
        self.guesses
            .into_iter()
            .filter(|guess| !guess.is_withdrawn)
            .map(|guess| guess.demand)
            .collect()
    }
}
