//! Places, transitions and reference nodes.

use pnet_net::Tokens;
use pnet_source::clipped;

use super::labels::{black_tokens, only_once, unusual};
use super::link::Node;
use super::{Object, PAGES, Reader, required};
use crate::cursor::number;
use crate::extras::{Owner, SECOND_PLAYER};
use crate::xml::{Element, Value};
use crate::{Result, unsupported};

const RATES: &str = "rates";

pub(super) struct PlaceFacts<'t> {
    id: Option<Value<'t>>,
    pub(super) name: Option<Value<'t>>,
    pub(super) tokens: Tokens,
    capacity: Option<Value<'t>>,
    final_tokens: Option<Value<'t>>,
}

impl<'t> Reader<'t> {
    pub(super) fn place(&mut self, element: &Element<'t>) -> Result<()> {
        let PlaceFacts { id, name, tokens, capacity, final_tokens } = self.place_facts(element)?;
        let id = required(id, "id", element)?;
        let (node, is_shared) = self.node(&id, name)?;
        if let Node::Place(place) = node {
            self.draft.add_tokens(place, if is_shared { 0 } else { tokens }, id.span)?;
            // PIPE writes 0 for no limit.
            if let Some(most) = unusual(capacity, &["", "0", "-1", "inf"]) {
                self.draft.capacity(place, number(&most.text, most.span)?, most.span);
            }
        }
        if let Some(tokens) = final_tokens {
            self.final_tokens(id.clone(), tokens);
        }
        self.nodes.declare(id, node)
    }

    pub(super) fn place_facts(&mut self, place: &Element<'t>) -> Result<PlaceFacts<'t>> {
        self.object = Object::of(Owner::Place);
        let [id, mut name, mut marking, mut capacity, invariant, x, y] = self.attributes(
            place,
            ["id", "name", "initialMarking", "capacity", "invariant", "positionX", "positionY"],
        )?;
        self.object.place_at([x, y]);
        self.leave_out_unless(invariant, &["< inf", "<inf"], "time");
        let (mut dots, mut black, mut final_tokens) = (None, 0, None);
        while let Some(child) = self.child(place)? {
            match child.name {
                "name" | "placeName" => name = self.label(&child)?,
                "initialMarking" | "marking" => match self.setting(&child)? {
                    Some(value) if let Some(count) = black_tokens(&value) => black += count,
                    Some(value) => only_once(&mut marking, value, &child)?,
                    None => {}
                },
                "capacity" | "initialCapacity" => {
                    // ReConNet writes Java's greatest integer for no limit.
                    let unlimited: &[_] =
                        if child.name == "capacity" { &[] } else { &["2147483647"] };
                    if let Some(most) = unusual(self.setting(&child)?, unlimited) {
                        only_once(&mut capacity, most, &child)?;
                    }
                }
                "finalMarking" => final_tokens = self.setting(&child)?,
                "type" => self.require_place_type(&child)?,
                "hlinitialMarking" => dots = Some(self.dots(&child)?),
                _ => self.other(&child)?,
            }
        }
        let tokens = self.agreed(marking, dots, black)?.unwrap_or(0);
        Ok(PlaceFacts { id, name, tokens, capacity, final_tokens })
    }

    pub(super) fn transition(&mut self, element: &Element<'t>) -> Result<()> {
        let [id, name] = self.transition_facts(element)?;
        let id = required(id, "id", element)?;
        let (node, _) = self.node(&id, name)?;
        self.nodes.declare(id, node)
    }

    /// Its id and its name.
    pub(super) fn transition_facts(
        &mut self,
        transition: &Element<'t>,
    ) -> Result<[Option<Value<'t>>; 2]> {
        self.object = Object::of(Owner::Transition);
        let mut others = Vec::new();
        let [id, mut name, guard, urgent, player, distribution, x, y] = transition
            .split_attributes(
                [
                    "id",
                    "name",
                    "guard",
                    "urgent",
                    "player",
                    "distribution",
                    "positionX",
                    "positionY",
                ],
                &mut others,
            )?;
        self.object.place_at([x, y]);
        self.leave_out_unless(guard, &["", "true"], "data");
        self.leave_out_unless(urgent, &["false"], "time");
        self.leave_out_unless(player, &["0"], SECOND_PLAYER);
        if distribution.is_some() {
            others.retain(|other| !is_of_distribution(other.0));
            // TAPAAL gives a constant one to the transitions of untimed nets too.
            self.leave_out_unless(distribution, &["constant"], "time");
        }
        self.other_attributes("", others)?;
        while let Some(child) = self.child(transition)? {
            match child.name {
                "name" | "transitionName" => name = self.label(&child)?,
                "timed" => self.leave_out_setting(&child, &["false"], "time")?,
                "priority" => self.leave_out_setting(&child, &["1"], "priority")?,
                "type" => {
                    if let Some(kind) = unusual(self.setting(&child)?, &["and", "normal"]) {
                        let feature = format!("a transition of type `{}`", clipped(&kind.text));
                        return Err(unsupported(kind.span, &feature));
                    }
                }
                "delay" => self.draft.leave_out(child.span, "time"),
                "guard" | "readVariable" | "writeVariable" => {
                    self.draft.leave_out(child.span, "data")
                }
                "send" | "receive" | "synchronize" => {
                    self.draft.leave_out(child.span, "the interface of an open net");
                }
                "rate" | "infiniteServer" => self.draft.detail(RATES),
                "transitionLabel" | "transitionRenew" => {
                    self.draft.detail("the labels that ReConNet's rules match");
                }
                _ => self.other(&child)?,
            }
        }
        Ok([id, name])
    }

    pub(super) fn reference(&mut self, reference: &Element<'t>) -> Result<()> {
        let is_place = reference.name == "referencePlace";
        self.object = Object::of(if is_place { Owner::Place } else { Owner::Transition });
        let [id, target] = self.attributes(reference, ["id", "ref"])?;
        let (id, target) = (required(id, "id", reference)?, required(target, "ref", reference)?);
        while let Some(child) = self.child(reference)? {
            self.other(&child)?;
        }
        self.draft.detail(PAGES);
        self.nodes.refer(id, target, is_place)
    }
}

/// The attributes that go with TAPAAL's `distribution`.
fn is_of_distribution(key: &str) -> bool {
    matches!(
        key,
        "value"
            | "a"
            | "b"
            | "c"
            | "rate"
            | "mean"
            | "stddev"
            | "logMean"
            | "logStddev"
            | "shape"
            | "scale"
            | "weight"
            | "firingMode"
    )
}
