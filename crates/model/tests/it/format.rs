use pnet_syntax::{format, parse};
use pnet_testing::{all_examples, net, programs};

/// Each comment, and what each item's documentation says.
fn comments(text: &str) -> (Vec<&str>, Vec<Option<String>>) {
    let (parse, mut docs) = (parse(text), Vec::new());
    parse.items().iter().for_each(|item| item.walk(&mut |item| docs.push(item.doc.clone())));
    let comments = parse.tokens().iter().filter(|token| token.kind.is_comment());
    (comments.map(|token| text[token.span.range()].trim_end()).collect(), docs)
}

#[test]
fn formatting_keeps_the_net_the_claims_and_the_comments_and_settles() {
    for text in (0..1000).map(programs::text) {
        let formatted = format(&text).unwrap();
        assert_eq!(net(&formatted), net(&text), "{text}");
        assert_eq!(programs::meanings(&formatted), programs::meanings(&text), "{text}");
        assert_eq!(comments(&formatted), comments(&text), "{text}");
        assert_eq!(format(&formatted).as_ref(), Some(&formatted), "{text}");
    }
}

#[test]
fn the_standard_layout() {
    let text = "\n\n/// Doc.\nnet  n;const N=-1+2*( 3-1 )   // why  \n\n\n\
        @allow( unused-place,dead-transition )for i in 0 .. N,j in - 1..=i if!(i==j)\n{\n\n place p [ i,j ]=i*2,q[i,j]\n\
        // alone\n if i>0{ }\nelse if i<0{place r}else{/* none */}\n\n}\n\
        transition t :sum (i in 0..1)( N-1 ) * p[i,-1]\n+2 * q[0,-1]->( )";
    insta::assert_snapshot!(format(text).unwrap());
}

#[test]
fn the_layout_of_conditions() {
    let text = "final(p==1)final - p<0 expect never -2 * p+N/2*q>sum (i in 0..N) - c [2*i]
        ||! all (i in 0..N)( enabled ( t )&&dead ( ) );expect safe";
    let expected =
        "final (p == 1)\nfinal -p < 0\nexpect never -2*p + N / 2 * q > sum(i in 0..N) -c[2 * i]
    || !all(i in 0..N) (enabled(t) && dead())\nexpect safe\n";
    assert_eq!(format(text).unwrap(), expected);
}

#[test]
fn the_layout_of_modules() {
    let text =
        "import A as B,C from\"a.pnet\";module M ( const N,place p ){extend w [0] . t:2 * p->w . q
        instance w[ 0 ]=B ( - 1,N*2,p )}module E( ){ }";
    let expected = "import A as B, C from \"a.pnet\"\nmodule M(const N, place p) {\n  extend w[0].t: 2*p -> w.q
  instance w[0] = B(-1, N * 2, p)\n}\nmodule E() {}\n";
    assert_eq!(format(text).unwrap(), expected);
}

#[test]
fn line_endings_stay_and_broken_texts_are_left() {
    assert_eq!(
        format("\u{feff}place a\r\nplace b place c").unwrap(),
        "\u{feff}place a\r\nplace b\r\nplace c\r\n"
    );
    assert_eq!((format("place a ="), format(" \n")), (None, Some(String::new())));
}

#[test]
fn the_examples_are_formatted() {
    all_examples()
        .iter()
        .for_each(|(name, text)| assert_eq!(format(text).as_ref(), Some(text), "{name}"));
}
