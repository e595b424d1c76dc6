use std::sync::Arc;

use pnet_net::{Claim, Net};

use crate::claims::Claims;
use crate::engine::{Budget, Shape};
use crate::schedule::{Reporter, alongside};
use crate::{Analysis, Effort, Judgement, Options, analyse_streaming};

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
        let mut report = |partial: &Analysis| on_partial(&with_witnesses(partial, &options.claims));
        return with_witnesses(&analyse_streaming(net, &options, &mut report), &options.claims);
    }
    let budget = Budget::new(&options, net);
    let claims = Claims::new(&Arc::new(Shape::new(net.clone())), &options, &budget);
    let mut report = || on_partial(&claims.judgements(false).claims);
    let work = (|| claims.decide(&[], &[]), net.place_count());
    alongside(work, |_| {}, || claims.open_count(), &mut Reporter::new(&budget, &mut report));
    claims.judgements(true).claims
}

fn with_witnesses(analysis: &Analysis, claims: &[Claim]) -> Vec<Judgement> {
    let mut judgements = analysis.claims().to_vec();
    for (judgement, claim) in judgements.iter_mut().zip(claims) {
        if let Claim::FreeOf(kind) = claim {
            let first = analysis.findings().find(|witness| witness.kind() == *kind);
            judgement.trace = first.map(|witness| witness.trace().clone().into());
        }
    }
    judgements
}
