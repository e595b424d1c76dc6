//! Short texts whose claims are huge when written out.

/// One token goes round `size` places.
pub fn ring(size: usize) -> String {
    format!(
        "const N = {size}  place p[0] = 1  for i in 1..N {{ place p[i] }}
         for i in 0..N {{ transition t[i]: p[i] -> p[(i + 1) % N] }}\n"
    )
}

/// Each with a name. A `scale` of 20 gives rings of up to 20,000 places.
pub fn texts(scale: usize) -> [(&'static str, String); 6] {
    let large = |claims: &str| ring(1000 * scale) + claims;
    let wide = format!(
        "for j in 0..{0} {{ place q[j] = 1 }}  transition wide: sum(j in 0..{0}) q[j] -> ()
         for i in 0..N {{ expect never enabled(wide) && p[i] > 1 }}",
        250 * scale
    );
    let nested = (0..20).fold("p > 0".to_owned(), |inner, _| format!("({inner}) == (q > 0)"));
    let pairs = "expect always all(i in 0..N, j in 0..i) p[i] + p[j] <= 1";
    [
        ("dead() in each claim", large("for i in 0..N { expect never dead() && p[i] > 0 }")),
        ("enabled() in each claim", large(&wide)),
        ("one trace for all claims", large("for i in 0..N { expect never p[N - 1] + i > i }")),
        ("nested ==", format!("place p = 1, q  transition t: p -> q  expect always {nested}")),
        ("all pairs of places", ring(50 * scale) + pairs),
        ("a long final", large("final all(i in 0..N) p[i] <= 1 && p[0] == 2")),
    ]
}
