use pnet_net::{Net, TransitionId};

use super::target::{At, CaseIndex, Shown, Target, Trigger};
use crate::net::{FlatNet, Renaming, Submarking};
use crate::work::{Meter, Stop};

/// The transition is enabled. If that cannot be reached, it is dead.
#[derive(Debug)]
pub(crate) struct Fires(pub(crate) TransitionId);

impl Target for Fires {
    fn trigger(&self) -> Trigger {
        Trigger::Enabled(self.0)
    }

    fn test(&self, flat: &FlatNet, at: At, meter: &mut Meter) -> Result<Option<Shown>, Stop> {
        meter.tick(2 * flat.net.pre(self.0).len())?;
        Ok(flat.net.enables(&at, self.0).then_some(Shown::Marking))
    }

    fn is_test_complete(&self) -> bool {
        true
    }

    fn case(&self, net: &Net, at: &mut CaseIndex) -> Option<Submarking> {
        (*at == CaseIndex::default()).then(|| net.pre(self.0).iter().copied().collect())
    }

    fn transitions(&self, _net: &Net) -> Option<Vec<TransitionId>> {
        Some(vec![self.0])
    }

    fn renamed(&self, names: &Renaming) -> Option<Box<dyn Target>> {
        Some(Box::new(Self(names.transition(self.0)?)))
    }
}
