use pnet_model::elaborate;
use pnet_syntax::parse;
use pnet_testing::{net, outline};

#[track_caller]
fn check(text: &str, expected: &str) {
    assert_eq!(outline(&net(text)).trim_end(), expected);
}

#[test]
fn items_come_in_any_order_and_layout() {
    check(
        "transition t: 2*p + q + p → (); place p = N, q; const N = 3;",
        "p=3 q=0 | t: 3*p + q ->",
    );
    check("\u{feff}place\r\np\r=\n1 // a\u{2028}place q\r/* a /* b */ place r */ net n", "p=1");
}

#[test]
fn loops_take_binders_and_filters() {
    check("for i in 0..2, j in i..=1 { place e[i, j] = i + j }", "e[0,0]=0 e[0,1]=1 e[1,1]=2");
    check("for i in -1..3 if i % 2 == 1 { const D = 2 * i + 2  place p[i] = D }", "p[-1]=0 p[1]=4");
    check("place p  for i in 3..0 { place q }", "p=0");
}

#[test]
fn only_the_taken_branch_is_evaluated() {
    let text =
        "for i in 0..3 { if i == 0 { place a } else if 2 / i == 2 { place b } else { place c } }";
    check(text, "a=0 b=0 c=0");
    check("if 0 == 0 || 1 / 0 == 1 { place p } if !(1 < 2) && 1 / 0 == 1 { place q }", "p=0");
}

#[test]
fn a_sum_governs_one_term() {
    let places = "for i in 0..2 { place a[i] } place b";
    let outline = "a[0]=0 a[1]=0 b=0 | t:";
    check(
        &format!("{places} transition t: sum(j in 0..2) a[j] + b -> ()"),
        &format!("{outline} a[0] + a[1] + b ->"),
    );
    check(
        &format!(
            "{places} transition t: sum(i in 0..2) sum(j in 0..2 if j != i) (j + 1)*a[j] -> sum(i in 0..0) b + 0*b"
        ),
        &format!("{outline} a[0] + 2*a[1] ->"),
    );
}

#[test]
fn arithmetic_has_rusts_precedence_and_euclids_division() {
    check(
        "place a = 2 + 3 * 4 - 1 - 1, b = (0 - 1) % 5, c = -(-7 / 2), d = 7 % -3, e = --1",
        "a=12 b=4 c=4 d=1 e=1",
    );
    check("place p[-9223372036854775808]", "p[-9223372036854775808]=0");
}

#[test]
fn names_are_the_same_however_they_are_spelt() {
    check(
        r#"place "p", fork[0], fork  transition "place": p + "fork[0]" -> fork"#,
        "p=0 fork[0]=0 fork=0 | place: p + fork[0] -> fork",
    );
    check("place \u{e9}, 字  transition t: e\u{301} -> 字", "\u{e9}=0 字=0 | t: \u{e9} -> 字");
    check(r#"place "a\"b\\c\nd""#, "a\"b\\c\nd=0");
    check("const allow = 1  place conflict = allow, free, true", "conflict=1 free=0 true=0");
    check("const p = 2  place p = p  transition t: p*p -> ()", "p=2 | t: 2*p ->");
}

#[test]
fn defines_set_top_level_constants_only() {
    let parse = parse("const N = 1  const M = N + 1  if N > 0 { const K = 1 }  place p = M");
    let with = |name: &str| {
        elaborate(&parse, &[(name.to_owned(), 7)]).map(|model| outline(&model.loaded.net))
    };
    assert_eq!(with("N").unwrap(), "p=8");
    assert_eq!(with("K").unwrap_err().known, ["N", "M"]);
}
