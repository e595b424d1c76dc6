//! A picture that stays close to an earlier one. It depends on its history, so only library users
//! ask for it: pnet's own pictures follow from the text alone.

use super::drawing::Drawing;
use super::error::LayoutError;
use super::figure::{Figure, SMALL};
use super::fresh::{self, is_much_clearer};
use super::{layers, pins};
use crate::geometry::Point;

/// `seeds` are where the nodes were.
pub(super) fn draw(
    figure: &Figure,
    seeds: &[Option<Point>],
    was_layered: bool,
) -> Result<Drawing, LayoutError> {
    let is_small = figure.len() <= SMALL;
    // A small flow becomes a ring once it closes.
    if was_layered && (figure.scene.is_ordered || !(is_small && figure.is_cyclic())) {
        return layers::draw(figure, seeds);
    } else if was_layered || figure.scene.is_ordered {
        return fresh::draw(figure);
    }
    let mut seeds = seeds.to_vec();
    pins::make_way(figure, &mut seeds, |_| pins::Hold::Firm);
    let kept = fresh::free(figure, &seeds);
    if !is_small {
        return Ok(kept);
    }
    let anew = fresh::draw(figure)?;
    let has_new_part = anew.is_symmetric && seeds.contains(&None);
    let is_good_enough = !is_much_clearer(anew.tangles(figure), kept.tangles(figure))
        && kept.is_even()
        && !has_new_part;
    Ok(if is_good_enough { kept } else { anew })
}
