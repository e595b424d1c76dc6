//! Seeded random `.pnet` texts with no errors, in a careless layout.

use fastrand::Rng;
use pnet_net::{Claim, Condition};

const GAPS: &[&str] = &[
    " ",
    " ",
    " ",
    " ",
    " ",
    " ",
    " ",
    " ",
    "  ",
    "\t",
    "\n",
    "\n\n\n",
    " // line \n",
    "\n/// doc\n",
    " /* a /* b */\n*/ ",
    " /**/",
];
const PLACES: [&str; 7] = ["p", "\"a b\"", "größe", "\"place\"", "final", "all", "dead"];

/// The constant `N` and the families `cell[0..N]` and `step[0..N]` are always there.
pub fn text(seed: u64) -> String {
    let mut writer =
        Writer { rng: Rng::with_seed(seed), words: Vec::new(), values: vec!["N".into()], names: 0 };
    writer
        .say("const N = 3 for k in 0 .. N { place cell [ k ] = k transition step [ k ] : p -> p }");
    for name in PLACES {
        writer.words.extend(["place".to_owned(), name.to_owned()]);
    }
    writer.items(0);
    if writer.rng.bool() {
        writer.say("net \"n\" expect conflict-free ;");
    }
    for _ in 0..writer.rng.u8(..3) {
        writer.top_level_claim();
    }
    let Writer { mut rng, words, .. } = writer;
    let is_bracket = |word: &str| word.len() == 1 && "()[]{},:;".contains(word);
    let mut text = String::new();
    for pair in words.windows(2) {
        let may_touch = pair.iter().any(|word| is_bracket(word)) && rng.bool();
        text.extend([pair[0].as_str(), if may_touch { "" } else { GAPS[rng.usize(..GAPS.len())] }]);
    }
    text += &words[words.len() - 1];
    text.replace('\n', ["\n", "\n", "\r\n", "\r"][rng.usize(..4)])
}

/// What a text claims, and its final markings, without the spans and the spelling.
pub fn meanings(text: &str) -> (Vec<Claim>, Vec<Condition>) {
    let model = pnet_model::elaborate(&pnet_syntax::parse(text), &[]).unwrap();
    assert_eq!(model.loaded.problems, [], "{text}");
    let claims = model.claims.into_iter().map(|stated| stated.claim);
    (claims.collect(), model.loaded.finals.into_iter().map(|end| end.0).collect())
}

struct Writer {
    rng: Rng,
    words: Vec<String>,
    /// The constants and variables in scope. Those that start with `i` are loop variables.
    values: Vec<String>,
    names: usize,
}

impl Writer {
    fn say(&mut self, words: &str) {
        self.words.extend(words.split(' ').map(str::to_owned));
    }

    fn one_of(&mut self, choices: &[&str]) {
        let choice = choices[self.rng.usize(..choices.len())];
        self.say(choice);
    }

    fn fresh(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    /// A name that differs in each round of the loops around it.
    fn declare(&mut self, stem: &str) {
        let name = self.fresh(stem);
        let variables: Vec<_> =
            self.values.iter().filter(|value| value.starts_with('i')).cloned().collect();
        self.say(&if variables.is_empty() {
            name
        } else {
            format!("{name} [ {} ]", variables.join(" , "))
        });
    }

    fn items(&mut self, depth: usize) {
        let outer = self.values.len();
        for _ in 0..self.rng.usize(usize::from(depth == 0)..5) {
            if self.rng.u8(..6) == 0 {
                self.one_of(&[
                    "@ allow ( unused-place )",
                    "@ allow ( dead-transition , semantic-conflict )",
                ]);
            }
            self.item(depth);
            if self.rng.u8(..5) == 0 {
                self.say(";");
            }
        }
        self.values.truncate(outer);
    }

    fn item(&mut self, depth: usize) {
        match self.rng.u8(..if depth < 2 { 8 } else { 6 }) {
            0 => {
                for lead in ["place", ","] {
                    self.say(lead);
                    self.declare("q");
                }
                self.say("=");
                self.small();
            }
            1 => {
                let name = self.fresh("C");
                self.say(&format!("const {name} ="));
                self.small();
                self.values.push(name);
            }
            2..5 => {
                if self.rng.u8(..5) == 0 {
                    self.say("@ at (");
                    self.number();
                    self.one_of(&[", 2.5 )", ", - 0.25 )", ", ( N ) )"]);
                }
                self.say("transition");
                self.declare("t");
                self.say(":");
                self.side();
                self.one_of(&["->", "→"]);
                self.side();
            }
            5 => {
                self.say("expect");
                self.one_of(pnet_syntax::CONDITIONAL_CLAIMS);
                self.formula(0);
            }
            6 => {
                self.say("for");
                self.binder();
                self.block(depth);
                self.values.pop();
            }
            _ => {
                for lead in &["if", "else if", "else"][..self.rng.usize(1..=3)] {
                    self.say(lead);
                    if *lead != "else" {
                        self.condition();
                    }
                    self.block(depth);
                }
            }
        }
    }

    fn block(&mut self, depth: usize) {
        self.say("{");
        self.items(depth + 1);
        self.say("}");
    }

    fn binder(&mut self) {
        let name = self.fresh("i");
        self.say(&format!("{name} in"));
        self.one_of(&["0 .. N", "- 1 ..= 1"]);
        self.values.push(name);
        if self.rng.bool() {
            self.say("if");
            self.condition();
        }
    }

    fn side(&mut self) {
        if self.rng.u8(..5) == 0 {
            return self.say("( )");
        }
        for term in 0..self.rng.usize(1..=3) {
            let outer = self.values.len();
            self.words.extend((term > 0).then(|| "+".to_owned()));
            match self.rng.u8(..6) {
                0 => self.one_of(&["2 *", "N *", "( N - 1 ) *"]),
                1 => self.quantifier(&["sum"]),
                _ => {}
            }
            self.place();
            self.values.truncate(outer);
        }
    }

    fn place(&mut self) {
        match PLACES.get(self.rng.usize(..PLACES.len() + 4)) {
            Some(&name) => self.words.push(name.to_owned()),
            None if self.rng.u8(..3) == 0 => self.say("\"cell[1]\""),
            None => self.indexed("cell"),
        }
    }

    fn indexed(&mut self, family: &str) {
        self.say(&format!("{family} ["));
        self.small();
        self.say("]");
    }

    fn quantifier(&mut self, words: &[&str]) {
        self.one_of(words);
        self.say("(");
        self.binder();
        self.say(")");
    }

    fn top_level_claim(&mut self) {
        if self.rng.bool() {
            self.say("expect");
            self.one_of(pnet_syntax::PLAIN_CLAIMS);
        } else {
            self.say("final");
            self.formula(0);
        }
    }

    /// A condition on a marking.
    fn formula(&mut self, depth: usize) {
        for operand in 0..self.rng.usize(1..=2) {
            let outer = self.values.len();
            if operand > 0 {
                self.one_of(&["&&", "||"]);
            }
            if self.rng.u8(..4) == 0 {
                self.quantifier(&["all", "any", "! all"]);
            }
            match self.rng.u8(..if depth < 2 { 6 } else { 5 }) {
                0 => self.one_of(&["dead ( )", "! dead ( )"]),
                1 => {
                    self.say("enabled (");
                    self.indexed("step");
                    self.say(")");
                }
                2..5 => {
                    self.linear();
                    self.comparison();
                    self.linear();
                }
                _ => {
                    self.one_of(&["(", "! (", "dead ( ) != ("]);
                    self.formula(depth + 1);
                    self.say(")");
                }
            }
            self.values.truncate(outer);
        }
    }

    fn linear(&mut self) {
        for term in 0..self.rng.usize(1..=2) {
            let outer = self.values.len();
            if term > 0 {
                self.one_of(&["+", "-"]);
            }
            match self.rng.u8(..6) {
                0 => self.one_of(&["2 *", "-", "( N - 1 ) *", "N / 2 * -"]),
                1 => self.quantifier(&["sum", "2 * sum"]),
                _ => {}
            }
            if self.rng.u8(..4) == 0 {
                self.small()
            } else {
                self.place()
            }
            self.values.truncate(outer);
        }
    }

    fn comparison(&mut self) {
        self.one_of(&["==", "!=", "<", "<=", ">", ">="]);
    }

    /// A number from 0 to 2.
    fn small(&mut self) {
        self.say("(");
        self.number();
        self.say(") % N");
    }

    fn number(&mut self) {
        for operand in 0..self.rng.usize(1..=3) {
            if operand > 0 {
                self.one_of(&["+", "-", "*", "- -", "/ 2 +"]);
            }
            let value = self.values[self.rng.usize(..self.values.len())].clone();
            self.one_of(&["7", &value, &value]);
        }
    }

    fn condition(&mut self) {
        self.number();
        self.comparison();
        self.one_of(&["1", "- 1", "N && N > 0", "2 || ! ( N == 3 )"]);
    }
}
