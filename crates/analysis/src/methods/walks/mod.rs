//! Seeded random walks, each with its own length and bias. They find most witnesses in large nets.

mod history;
pub(crate) mod leaps;
mod walker;

use fastrand::Rng;
use pnet_net::TransitionId;

pub(crate) use walker::Walker;

use crate::board::Board;
use crate::question::{Kind, Trigger};
use crate::work::{Meter, Stop};

const SEED: u64 = 0x706e_6574;

/// How a walk chooses between a few enabled transitions that are drawn at random.
#[derive(Clone, Copy)]
enum Bias {
    None,
    /// One that no walk has fired, or else the one that all have fired least.
    Rarest,
    /// The one that this walk fired longest ago.
    Stalest,
    /// The one that was enabled last, which follows one token far.
    Newest,
    /// The one that was enabled first, which moves all tokens along.
    Oldest,
    /// All that are enabled now before any that they enable, which brings out circular waits.
    Waves,
    /// By a ranking that this walk draws for itself, which starves some transitions.
    Ranked(u64),
}

/// Walks until it is stopped.
pub(crate) async fn run(board: &Board, meter: &mut Meter) -> Result<(), Stop> {
    let mut walks = Walks::new(board);
    while board.asks(Kind::Reach) {
        walks.walk(meter).await?;
    }
    Ok(())
}

pub(crate) struct Walks<'a> {
    board: &'a Board,
    walker: Walker<'a>,
    rng: Rng,
    fired: Vec<u64>,
    fired_at: Vec<u64>,
    steps: u64,
    walks: u64,
    wave: Vec<TransitionId>,
}

impl<'a> Walks<'a> {
    pub(crate) fn new(board: &'a Board) -> Self {
        let zeros = vec![0; board.net().transition_count()];
        let (walker, rng) = (Walker::new(board), Rng::with_seed(SEED));
        Self {
            board,
            walker,
            rng,
            fired: zeros.clone(),
            fired_at: zeros,
            steps: 0,
            walks: 0,
            wave: Vec::new(),
        }
    }

    pub(crate) fn walker(&self) -> &Walker<'a> {
        &self.walker
    }

    /// One walk from the initial marking.
    pub(crate) async fn walk(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        self.walks += 1;
        // Lengths follow the ruler sequence 1, 2, 1, 4, 1, 2, 1, 8, so that each gets a like share.
        let unit = 64 + self.board.net().transition_count() as u64 / 4;
        let length = unit << self.walks.trailing_zeros().min(12);
        self.walker.restart(meter)?;
        meter.pause().await;
        self.wave.clear();
        let seeks_deadlock =
            self.walks == 1 && self.board.open_with(Trigger::Dead).next().is_some();
        let mut left =
            if seeks_deadlock { length + 2 * self.walker.enabled().len() as u64 } else { length };
        while left > 0 {
            let stretch =
                if self.rng.bool() || seeks_deadlock { left } else { self.rng.u64(1..=left) };
            let (bias, draws) = (
                if seeks_deadlock { Bias::Waves } else { self.draw_bias() },
                2 << self.rng.u32(0..4),
            );
            let in_bulk = self.rng.u8(0..3) == 0;
            for _ in 0..stretch {
                let Some(transition) = self.choose(bias, draws) else { return Ok(()) };
                let times = if in_bulk { self.draw_times(transition) } else { 1 };
                self.steps += 1;
                self.fired[transition.index()] += 1;
                self.fired_at[transition.index()] = self.steps;
                meter.tick(8 + 2 * draws)?;
                meter.pause().await;
                if !self.walker.fire(transition, times, meter)? {
                    return Ok(());
                }
            }
            // Going on from news finds what lies deep.
            left = if self.walker.take_news() { length } else { left - stretch };
        }
        Ok(())
    }

    fn draw_bias(&mut self) -> Bias {
        match self.rng.u8(0..11) {
            _ if self.walks == 1 => Bias::Rarest,
            0..3 => Bias::Rarest,
            3 => Bias::None,
            4 => Bias::Stalest,
            5 => Bias::Newest,
            6 => Bias::Oldest,
            7 => Bias::Waves,
            _ => Bias::Ranked(self.rng.u64(..) | 1),
        }
    }

    fn choose(&mut self, bias: Bias, draws: usize) -> Option<TransitionId> {
        if matches!(bias, Bias::Rarest)
            && let Some(untried) = std::iter::from_fn(|| self.walker.take_discovery())
                .find(|t| self.fired[t.index()] == 0)
        {
            return Some(untried);
        }
        let enabled = self.walker.enabled();
        if enabled.len() <= 1 {
            return enabled.first().copied();
        }
        if matches!(bias, Bias::Waves) {
            let next = std::iter::from_fn(|| self.wave.pop()).find(|&t| self.walker.is_enabled(t));
            return next.or_else(|| {
                self.wave.extend(enabled);
                self.rng.shuffle(&mut self.wave);
                self.wave.pop()
            });
        }
        let rank = |&transition: &TransitionId| match bias {
            Bias::None | Bias::Waves => 0,
            Bias::Rarest => self.fired[transition.index()],
            Bias::Stalest => self.fired_at[transition.index()],
            Bias::Newest => !self.walker.enabled_at(transition),
            Bias::Oldest => self.walker.enabled_at(transition),
            Bias::Ranked(key) => {
                let mixed = (transition.index() as u64 + 1).wrapping_mul(key);
                (mixed ^ mixed >> 29).wrapping_mul(key)
            }
        };
        let draws = if matches!(bias, Bias::None) { 1 } else { draws.min(2 * enabled.len()) };
        (0..draws).map(|_| enabled[self.rng.usize(..enabled.len())]).min_by_key(rank)
    }

    fn draw_times(&mut self, transition: TransitionId) -> u64 {
        match self.walker.most_in_a_row(transition) {
            Some(1) => 1,
            Some(most) if self.rng.bool() => most,
            Some(most) => self.rng.u64(1..=most),
            None => 1 << self.rng.u32(0..16),
        }
    }
}
