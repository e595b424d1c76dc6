mod demand;
pub(crate) use demand::Demand;
#[derive(Clone)]
pub(crate) enum Fact {}
