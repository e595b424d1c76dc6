use pnet_formats::Format::Lola;

use crate::{reads_as, refused};

#[test]
fn groups_repeats_and_odd_names() {
    let text = "{ one\ntwo } /** a\ncomment */ PLACE p; SAFE: 3, consume; SAFE 2: /*x*/, ☃;\n\
                MARKING p, p: 2, 3: 5;\nTRANSITION p WEAK FAIR CONSUME 3, 3: 2; PRODUCE;\n\
                TRANSITION */* CONSUME; PRODUCE /*x*/: 1;\nFORMULA p > 0";
    reads_as(Lola, text, "p=3 3=5 consume=0 /*x*/=0 ☃=0 | p: 3*3 ->  | */*:  -> /*x*/", &[]);
}

#[test]
fn two_brace_comments_on_a_line_are_one_unless_that_cannot_be_meant() {
    reads_as(Lola, "PLACE {a} p, {b} q;\nMARKING;", "q=0", &["between two"]);
    reads_as(Lola, "PLACE {a} p, {b} q;\nMARKING p;", "p=1 q=0", &[]);
}

#[test]
fn a_comment_may_touch_its_marks_and_its_neighbours() {
    reads_as(Lola, "PLACE p; MARKING p:1 /*one*/; /*a*//*b*/", "p=1", &[]);
}

#[test]
fn what_is_no_plain_net_is_refused() {
    refused(Lola, "SORT s = [1,3]; PLACE p : s;", "high-level", "SORT");
    refused(Lola, "PLACE p : s;", "high-level", "s;");
    refused(Lola, "PLACE p; MARKING; TRANSITION t VAR x : s;", "high-level", "VAR");
    refused(
        Lola,
        "PLACE p; MARKING; FORMULA p TRANSITION u CONSUME;",
        "before the question",
        "CONSUME",
    );
    refused(Lola, "PLACE p; p ;", "twice", "p ;");
    refused(Lola, "PLACE p; MARKING q;", "no place `q`", "q;");
    refused(Lola, "PLACE p; MARKING p: 2x;", "whole number", "2x");
    refused(Lola, "PLACE p; MARKING; TRANSITION t CONSUME p;", "`PRODUCE`", "");
}
