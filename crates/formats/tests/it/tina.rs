use pnet_formats::Format::Tina;

use crate::{reads_as, refused};

#[test]
fn declarations_are_laid_over_one_another() {
    let text = "# a comment\ntr t : {a label} [0,w[ p*2 -> 1st\npl p (6K) u*3 -> t\nnt n1 1 {a \\} note}\n\
                pl p : again (1)\ntr u ->\nlb t x\nnet last";
    reads_as(Tina, text, "p=6001 1st=0 | t: 3*p -> 1st | u:  -> 3*p", &[]);
    reads_as(
        Tina,
        "pl {#0} (1E) tr {tr} {#0} -> {a\\{\\\\\nb} p'",
        "#0=1000000000000000000 a{\\\nb=0 p'=0 | tr: #0 -> a{\\\nb + p'",
        &[],
    );
}

#[test]
fn time_and_priority_are_left_out_with_a_warning() {
    reads_as(
        Tina,
        "tr t ]0,w[ p ->\ntr u [2,3] p ->\npr t > u v",
        "p=0 | t: p ->  | u: p ->  | v:  ->",
        &["time", "priority"],
    );
}

#[test]
fn a_read_arc_adds_only_what_the_transition_does_not_take() {
    reads_as(
        Tina,
        "tr t p?3 p p?2 q?1 q*2 ->\npl r -> t?1",
        "p=0 q=0 r=0 | t: 3*p + 2*q + r -> 2*p + r",
        &["read arc"],
    );
}

#[test]
fn what_is_no_plain_net_is_refused() {
    refused(Tina, "tr t p?-1 ->", "inhibitor", "?-");
    refused(Tina, "pl p -> t!1", "stopwatch", "!");
    refused(Tina, "tr t p** ->", "reset", "**");
    refused(Tina, "tr t p q\ntr u", "`->`", "tr u");
    refused(Tina, "tr t -> p?1", "declarations", "?1");
    refused(Tina, "pl p (19E)", "whole number", "19E");
    refused(Tina, "pl {p", "closing", "{p");
    refused(Tina, "|0|\n|\n", "GreatSPN", "|0|");
    refused(Tina, "transition a\nplace x := 1\n", "Synet", "transition");
}
