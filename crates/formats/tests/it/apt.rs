use pnet_formats::Format::Apt;

use crate::{reads_as, refused};

#[test]
fn sections_come_in_any_order() {
    let text = ".initial_marking {2*3, p, p}\n.flows t: {0*p, 2*3} -> {p, p} [note=\"x\"] // c\nt: {p} -> {}\n\
                .description \"two\nlines\" .places p[bound=-1.5] 3 /* c */ .transitions t[label=\"a\", flag]\n\
                .options a=\"b\", c=1 .final_markings {p} {} .type LPN";
    reads_as(
        Apt,
        text,
        "p=2 3=2 | t: p + 2*3 -> 2*p",
        &["option `bound`, option `flag`, option `a` and option `c`"],
    );
    reads_as(Apt, ".type PN", "", &[]);
}

#[test]
fn what_is_no_plain_net_is_refused() {
    refused(Apt, ".name \"n\" .type LTS .states s", "transition system", "LTS");
    refused(Apt, ".states s .type LTS", "transition system", ".states");
    refused(Apt, ".places p", "no `.type", ".places");
    refused(Apt, ".type PN .places p .transitions p ", "twice", "p ");
    refused(Apt, ".type PN .places p .flows t: {p} -> {}", "no transition `t`", "t:");
    refused(
        Apt,
        ".type PN .places p .transitions t .flows t: {p} -> {} t: {p } -> {}",
        "earlier flow",
        "p }",
    );
}
