use std::sync::Arc;

use pnet_net::{Net, NetBuilder, PlaceId};

/// The nets that lie side by side in this one, and share no node. Places without arcs are left out.
pub(crate) fn independent_parts(net: &Net) -> impl Iterator<Item = Arc<Net>> {
    let mut is_taken = vec![false; net.transition_count()];
    let mut names: Vec<Option<PlaceId>> = vec![None; net.place_count()];
    net.transitions().filter_map(move |seed| {
        let (mut pending, mut places, mut transitions) = (vec![seed], Vec::new(), Vec::new());
        while let Some(transition) = pending.pop() {
            if !std::mem::replace(&mut is_taken[transition.index()], true) {
                transitions.push(transition);
                for &(place, _) in net.pre(transition).iter().chain(net.post(transition)) {
                    if names[place.index()].replace(place).is_none() {
                        places.push(place);
                        pending.extend(
                            net.consumers(place)
                                .iter()
                                .chain(net.producers(place))
                                .map(|arc| arc.0),
                        );
                    }
                }
            }
        }
        // The order of declaration is often a good one for a decision diagram.
        places.sort_unstable();
        transitions.sort_unstable();
        let mut builder = NetBuilder::new();
        for place in places {
            names[place.index()] = Some(builder.place("", net.initial().as_slice()[place.index()]));
        }
        transitions
            .iter()
            .for_each(|&t| super::add_transition(&mut builder, net.pre(t), net.post(t), &names));
        (!transitions.is_empty()).then(|| Arc::new(builder.build()))
    })
}
