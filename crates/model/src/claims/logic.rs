//! Builds conditions with their constants folded and their chains flat.

use pnet_net::Condition;

/// Whether it holds, if that is the same in every marking by its form.
fn truth(condition: &Condition) -> Option<bool> {
    match condition {
        Condition::All(parts) if parts.is_empty() => Some(true),
        Condition::Any(parts) if parts.is_empty() => Some(false),
        _ => None,
    }
}

pub(super) fn not(condition: Condition) -> Condition {
    match (truth(&condition), condition) {
        (Some(holds), _) => Condition::constant(!holds),
        (_, Condition::Not(inner)) => *inner,
        (_, condition) => Condition::Not(Box::new(condition)),
    }
}

/// Both hold or neither does. Each stands twice, so a large one is shared.
pub(super) fn same(left: Condition, right: Condition) -> Condition {
    let (left, right) = (left.shared(), right.shared());
    let neither = Junction::of(true, [not(left.clone()), not(right.clone())]);
    Junction::of(false, [Junction::of(true, [left, right]), neither])
}

/// A conjunction or a disjunction in the making.
pub(super) struct Junction {
    needs_all: bool,
    /// `None` once a constant part has settled it.
    parts: Option<Vec<Condition>>,
}

impl Junction {
    pub(super) fn new(needs_all: bool) -> Self {
        Self { needs_all, parts: Some(Vec::new()) }
    }

    fn of(needs_all: bool, parts: [Condition; 2]) -> Condition {
        let mut junction = Self::new(needs_all);
        parts.into_iter().for_each(|part| junction.push(part));
        junction.finish()
    }

    pub(super) fn is_settled(&self) -> bool {
        self.parts.is_none()
    }

    pub(super) fn push(&mut self, part: Condition) {
        if truth(&part) == Some(!self.needs_all) {
            self.parts = None;
        }
        match (&mut self.parts, part, self.needs_all) {
            (None, ..) => {}
            (Some(parts), Condition::All(inner), true)
            | (Some(parts), Condition::Any(inner), false) => parts.extend(inner),
            (Some(parts), part, _) => parts.push(part),
        }
    }

    pub(super) fn finish(mut self) -> Condition {
        self.parts.iter_mut().for_each(Vec::shrink_to_fit);
        match self.parts {
            None => Condition::constant(!self.needs_all),
            Some(mut parts) if parts.len() == 1 => parts.swap_remove(0),
            Some(parts) if self.needs_all => Condition::All(parts),
            Some(parts) => Condition::Any(parts),
        }
    }
}
