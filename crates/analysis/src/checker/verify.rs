use std::sync::Arc;

use pnet_net::{Claim, Net};

use super::analyse::analyse_streaming;
use super::context;
use super::reports::Reporter;
use crate::analysis::Analysis;
use crate::answer::Effort;
use crate::claims::Claims;
use crate::judgement::Judgement;
use crate::net::FlatNet;
use crate::options::Options;
use crate::portfolio::decide;
use crate::work::finish;

/// Decides [`Options::claims`] and nothing else.
///
/// ```
/// use std::sync::Arc;
///
/// use pnet_analysis::{Options, Verdict, verify};
/// use pnet_net::{Claim, NetBuilder};
///
/// let mut builder = NetBuilder::new();
/// let (s, t) = (builder.place("s", 1), builder.transition("t"));
/// builder.consume(s, t, 1)?;
/// let options = Options::default().with_claims(vec![Claim::Safe, Claim::DeadlockFree]);
/// let judgements = verify(&Arc::new(builder.build()), &options);
/// assert_eq!([judgements[0].verdict, judgements[1].verdict], [Verdict::Yes, Verdict::No]);
/// # Ok::<(), pnet_net::WeightOverflow>(())
/// ```
pub fn verify(net: &Arc<Net>, options: &Options) -> Vec<Judgement> {
    verify_streaming(net, options, &mut |_| {})
}

/// Like [`verify`], and on long work calls `on_partial` on this thread with the results so far.
pub fn verify_streaming(
    net: &Arc<Net>,
    options: &Options,
    on_partial: &mut dyn FnMut(&[Judgement]),
) -> Vec<Judgement> {
    let options = options.clone().with_deadlocks(Effort::None).with_boundedness(Effort::None);
    if options.claims.iter().any(|claim| matches!(claim, Claim::FreeOf(_))) {
        let mut report = |partial: &Analysis| on_partial(&partial.claims_with_witnesses());
        return analyse_streaming(net, &options, &mut report).claims_with_witnesses();
    }
    let budget = options.start(net);
    let claims = Claims::new(
        &context(Arc::new(FlatNet::new(net.clone())), budget, &[]),
        &options,
        Vec::new(),
    );
    let clients = Vec::from_iter(claims.clients());
    let mut reporter = Reporter::new(&clients);
    finish(decide(&clients, &mut |_| {
        reporter.watch(false, || on_partial(&claims.judgements(false).claims))
    }));
    claims.judgements(true).claims
}
