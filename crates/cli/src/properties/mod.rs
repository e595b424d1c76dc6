//! `pnet properties`.

mod human;
mod json;

use std::mem::ManuallyDrop;
use std::time::Instant;

use num_bigint::BigUint;
use pnet_analysis::{Judgement, PlaceBound, analyse_streaming};
use pnet_ide::Document;
use pnet_net::{Claim, Invariants, Net, PlaceId, TokenCounts, TransitionId};

use crate::args::{AnswerFormat, Properties};
use crate::output::{Failure, Output, Status};
use crate::progress::Progress;
use crate::{input, paths};

/// All that was found out about the net.
struct Table<'a> {
    file: String,
    document: &'a Document,
    /// Without the places that were added for capacities.
    net: &'a Net,
    /// For [`Claim::PLAIN`].
    judgements: Vec<Judgement>,
    bounds: Vec<PlaceBound>,
    invariants: Option<(Invariants<PlaceId>, Invariants<TransitionId>)>,
}

impl Table<'_> {
    /// The value that a place invariant has in every reachable marking.
    fn tokens(&self, invariant: &[(PlaceId, u128)]) -> BigUint {
        let term = |&(place, weight): &_| BigUint::from(weight) * self.net.initial().tokens(place);
        invariant.iter().map(term).sum()
    }
}

pub(crate) fn run(args: &Properties, output: &mut Output) -> Result<Status, Failure> {
    let (start, query) = (Instant::now(), &args.query);
    let file = paths::name(&query.file);
    let (document, net) = &*ManuallyDrop::new(input::load_valid(&query.file, &query.reading)?);
    // Each step takes a share of the time that is left, so the claims get all that the others spare.
    let share = |parts: u32| {
        let mut options = query.limits.left_since(start);
        options.budget /= parts;
        options
    };
    let progress = Progress::new();
    let own = net.without_rooms();
    let own = own.as_ref().unwrap_or(net);
    let invariants = args.invariants.then(|| {
        progress.show(&file, || "finding invariants".into());
        let memory = share(1).memory / 2;
        let of_places = own.place_invariants(share(5).budget, memory);
        (of_places, own.transition_invariants(share(4).budget, memory))
    });
    let mut options = share(1).with_claims(Claim::PLAIN.to_vec()).with_finals(document.finals());
    options.place_bounds = true;
    let analysis =
        analyse_streaming(net, &options, &mut |partial| progress.show_analysis(&file, partial));
    let (judgements, bounds) = (analysis.claims_with_witnesses(), analysis.place_bounds().to_vec());
    drop(progress);

    let table =
        ManuallyDrop::new(Table { file, document, net: own, judgements, bounds, invariants });
    match query.format {
        AnswerFormat::Human => human::write(&table, output)?,
        AnswerFormat::Json => json::write(&table, output)?,
    }
    Ok(Status::Clean)
}
