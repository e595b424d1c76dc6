//! A row of the table of methods.

use super::Board;
use crate::question::Kind;
use crate::work::{Meter, Work};

/// Posts what it finds on the board, and pauses whenever its meter says so.
pub(crate) type Run = for<'a> fn(&'a Board, &'a mut Meter) -> Work<'a, ()>;

/// In ticks. With 0, the method is passed over.
type Allowance = fn(&Board) -> u64;

/// What a board is for. The methods get other shares of each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// Its opening is long, so that small nets always get the same shortest witnesses.
    Findings,
    Claims,
    /// A method has set it up, for questions of its own.
    Nested,
}

pub(crate) struct Method {
    /// Short and stable, as users give it to `--methods`.
    pub(crate) name: &'static str,
    takes: &'static [Kind],
    /// By role: its part of the time, against the others' parts.
    shares: [u32; 3],
    pub(crate) run: Run,
    /// About what its tables take for each node and arc. What grows with the search is charged apart.
    pub(crate) table_bytes: usize,
    pub(crate) opening: Allowance,
    /// For the questions that are not required, once the others are decided.
    pub(crate) afterthought: Allowance,
    /// The method that must end before it starts.
    pub(crate) after: Option<&'static str>,
    may_help: fn(&Board) -> bool,
    /// Whether it recurses for each place, and so needs a large stack.
    pub(crate) is_deep: bool,
}

impl Method {
    pub(crate) const fn new(
        name: &'static str,
        takes: &'static [Kind],
        share: u32,
        run: Run,
    ) -> Self {
        Self {
            name,
            takes,
            shares: [share; 3],
            run,
            table_bytes: 110,
            opening: |_| 0,
            afterthought: |_| 0,
            after: None,
            may_help: |_| true,
            is_deep: false,
        }
    }

    /// Other shares than the one for claims. A method that sets up boards gets none of a nested one.
    pub(crate) const fn shares(self, findings: u32, nested: u32) -> Self {
        Self { shares: [findings, self.shares[Role::Claims as usize], nested], ..self }
    }

    pub(crate) const fn table_bytes(self, table_bytes: usize) -> Self {
        Self { table_bytes, ..self }
    }

    pub(crate) const fn opening(self, opening: Allowance) -> Self {
        Self { opening, ..self }
    }

    pub(crate) const fn afterthought(self, afterthought: Allowance) -> Self {
        Self { afterthought, ..self }
    }

    pub(crate) const fn after(self, name: &'static str) -> Self {
        Self { after: Some(name), ..self }
    }

    pub(crate) const fn only_if(self, may_help: fn(&Board) -> bool) -> Self {
        Self { may_help, ..self }
    }

    pub(crate) const fn deep(self) -> Self {
        Self { is_deep: true, ..self }
    }

    pub(crate) fn share(&self, role: Role) -> u32 {
        self.shares[role as usize]
    }

    /// Whether a question of its kinds is open.
    pub(crate) fn has_work(&self, board: &Board) -> bool {
        self.takes.iter().any(|&kind| board.asks(kind))
    }

    pub(crate) fn may_start(&self, board: &Board) -> bool {
        // A method that was chosen may have all the others work for it.
        let is_allowed = board.role == Role::Nested || board.budget().allows(self.name);
        is_allowed && self.has_work(board) && (self.may_help)(board)
    }
}

/// A fixed amount of work, and more for each node and arc.
pub(crate) fn work(board: &Board, fixed: u64, each: u64) -> u64 {
    fixed + each * board.flat().size() as u64
}

/// For what is not required: a few milliseconds.
pub(crate) fn little_work(board: &Board) -> u64 {
    work(board, 500_000, 20)
}
