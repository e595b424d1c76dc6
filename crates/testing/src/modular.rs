//! Seeded random programs with modules, each beside the same net written flat.

use std::collections::BTreeMap;

use fastrand::Rng;

/// Each module takes some of these names, so a chance name often could join two.
const NAMES: [&str; 12] =
    ["p", "q", "t", "u", "module", "instance", "import", "extend", "from", "as", "final", "all"];
const MODULES: [&str; 4] = ["A", "any", "module", "D"];
/// The first modules stand in the library, whose `K` is another than the program's.
const IN_LIBRARY: usize = 2;

pub struct Program {
    /// It imports `parts.pnet`.
    pub text: String,
    pub library: String,
    pub flat: String,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Place,
    Transition,
}

/// The parts of a name, each with whether it has an index. That of the first may be `i`.
type Path = Vec<(&'static str, bool)>;

enum Body {
    Place(&'static str),
    Transition([Vec<Path>; 2]),
    Extend(Path, [Vec<Path>; 2]),
    Instance(usize, &'static str, Vec<Path>),
    Claim(&'static str, [Path; 2], &'static str),
}

struct Item {
    name: &'static str,
    /// Whether it stands in `for i in 0..N`.
    is_looped: bool,
    body: Body,
}

#[derive(Default)]
struct Module {
    ports: Vec<(Kind, &'static str)>,
    items: Vec<Item>,
    /// Without the ports.
    nodes: Vec<(Kind, Path)>,
}

const NUMBERS: [&str; 5] = ["1", "N", "3 - N", "K", "(K + N) % 2 + 1"];

fn value(number: &str, (n, k): (i64, i64)) -> i64 {
    NUMBERS
        .iter()
        .position(|&known| known == number)
        .map_or(0, |at| [1, n, 3 - n, k, (k + n) % 2 + 1][at])
}

impl Module {
    fn random(rng: &mut Rng, earlier: &[Self], is_top: bool) -> Self {
        let (mut names, mut module) = (NAMES.to_vec(), Self::default());
        rng.shuffle(&mut names);
        for _ in 0..if is_top { 0 } else { rng.usize(..3) } {
            module
                .ports
                .push((if rng.bool() { Kind::Place } else { Kind::Transition }, names.remove(0)));
        }
        for (at, name) in names.into_iter().take(rng.usize(4..8)).enumerate() {
            let ports = module.ports.iter().map(|&(kind, name)| (kind, vec![(name, false)]));
            let in_sight: Vec<_> = ports.chain(module.nodes.iter().cloned()).collect();
            let pick = |rng: &mut Rng, kind| {
                let fitting: Vec<_> = in_sight.iter().filter(|node| node.0 == kind).collect();
                rng.choice(fitting).unwrap().1.clone()
            };
            let sides = |rng: &mut Rng, least| {
                [(); 2].map(|()| (0..rng.usize(least..2)).map(|_| pick(rng, Kind::Place)).collect())
            };
            let (is_looped, number) = (rng.u8(..4) == 0, rng.choice(NUMBERS).unwrap());
            let own = |kind| vec![(kind, vec![(name, is_looped)])];
            let (body, nodes) = match if at < 2 { at } else { rng.usize(..7) } {
                0 => (Body::Place(if rng.bool() { number } else { "0" }), own(Kind::Place)),
                2 => (Body::Extend(pick(rng, Kind::Transition), sides(rng, 0)), vec![]),
                3 => {
                    let word = rng.choice(["always", "never", "reachable"]).unwrap();
                    (Body::Claim(word, [(); 2].map(|()| pick(rng, Kind::Place)), number), vec![])
                }
                4.. if !earlier.is_empty() => {
                    let which = rng.usize(..earlier.len());
                    let arguments =
                        earlier[which].ports.iter().map(|port| pick(rng, port.0)).collect();
                    let inner = |(kind, path): &(Kind, Path)| {
                        (*kind, [&[(name, is_looped)], &path[..]].concat())
                    };
                    (
                        Body::Instance(which, number, arguments),
                        earlier[which].nodes.iter().map(inner).collect(),
                    )
                }
                _ => (Body::Transition(sides(rng, 1)), own(Kind::Transition)),
            };
            module.nodes.extend(nodes);
            module.items.push(Item { name, is_looped, body });
        }
        module
    }

    fn written(&self) -> String {
        self.items.iter().map(|item| item.written() + "\n").collect()
    }

    fn declared(&self, name: &str) -> String {
        let port = |&(kind, name): &(Kind, &str)| {
            format!(", {} {name}", if kind == Kind::Place { "place" } else { "transition" })
        };
        format!(
            "module {name}(const N{}) {{\n{}}}\n",
            self.ports.iter().map(port).collect::<String>(),
            self.written()
        )
    }
}

fn spell(path: &[(&str, bool)], first_index: &str) -> String {
    let part = |(at, &(name, is_indexed)): (usize, &(&str, bool))| match is_indexed {
        true => format!("{name}[{}]", if at == 0 { first_index } else { "0" }),
        false => name.to_owned(),
    };
    path.iter().enumerate().map(part).collect::<Vec<_>>().join(".")
}

fn side(places: Vec<String>) -> String {
    if places.is_empty() { "()".into() } else { places.join(" + ") }
}

impl Item {
    fn written(&self) -> String {
        let index = if self.is_looped { "i" } else { "0" };
        let (own, node) =
            (spell(&[(self.name, self.is_looped)], index), |path: &Path| spell(path, index));
        let arcs = |sides: &[Vec<Path>; 2]| {
            sides.each_ref().map(|paths| side(paths.iter().map(node).collect())).join(" -> ")
        };
        let line = match &self.body {
            Body::Place(tokens) => format!("place {own} = {tokens}"),
            Body::Transition(sides) => format!("transition {own}: {}", arcs(sides)),
            Body::Extend(path, sides) => format!("extend {}: {}", node(path), arcs(sides)),
            Body::Instance(module, number, arguments) => {
                let nodes: String =
                    arguments.iter().map(|path| format!(", {}", node(path))).collect();
                format!("instance {own} = {}({number}{nodes})", MODULES[*module])
            }
            Body::Claim(word, [a, b], number) => {
                format!("expect {word} {} + {} <= {number}", node(a), node(b))
            }
        };
        if self.is_looped { format!("for i in 0..N {{ {line} }}") } else { line }
    }
}

#[derive(Default)]
struct Flat {
    lines: String,
    transitions: Vec<String>,
    arcs: BTreeMap<String, [Vec<String>; 2]>,
}

impl Flat {
    fn add(
        &mut self,
        modules: &[Module],
        which: usize,
        (prefix, n): (&str, i64),
        ports: &[String],
    ) {
        let (module, constants) = (&modules[which], (n, if which < IN_LIBRARY { 2 } else { 1 }));
        for item in &module.items {
            for index in (0..if item.is_looped { n } else { 1 }).map(|i| i.to_string()) {
                let own = format!("{prefix}{}", spell(&[(item.name, item.is_looped)], &index));
                let node =
                    |path: &Path| match module.ports.iter().position(|port| port.1 == path[0].0) {
                        Some(at) => ports[at].clone(),
                        None => format!("\"{prefix}{}\"", spell(path, &index)),
                    };
                let (name, sides) = match &item.body {
                    Body::Transition(sides) => {
                        self.transitions.push(format!("\"{own}\""));
                        (format!("\"{own}\""), sides)
                    }
                    Body::Extend(path, sides) => (node(path), sides),
                    Body::Place(tokens) => {
                        self.lines += &format!("place \"{own}\" = {}\n", value(tokens, constants));
                        continue;
                    }
                    Body::Instance(inner, number, arguments) => {
                        let arguments: Vec<_> = arguments.iter().map(node).collect();
                        self.add(
                            modules,
                            *inner,
                            (&format!("{own}."), value(number, constants)),
                            &arguments,
                        );
                        continue;
                    }
                    Body::Claim(word, [a, b], number) => {
                        self.lines += &format!(
                            "expect {word} {} + {} <= {}\n",
                            node(a),
                            node(b),
                            value(number, constants)
                        );
                        continue;
                    }
                };
                for (all, more) in self.arcs.entry(name).or_default().iter_mut().zip(sides) {
                    all.extend(more.iter().map(node));
                }
            }
        }
    }
}

/// The last is the top level of a file.
fn random_modules(rng: &mut Rng) -> Vec<Module> {
    let mut modules = Vec::new();
    for at in 0..=MODULES.len() {
        modules.push(Module::random(rng, &modules, at == MODULES.len()));
    }
    modules
}

/// Items that no refactoring may treat as the plain ones above: a family that is declared in two
/// places, nodes that exist only under an `if`, sums, constants of a block, and branches that are off.
const AWKWARD: [&str; 6] = [
    "place c[0] = 1\nfor i in 0..N {\nplace c[i + 1]\ntransition step[i]: c[i] -> c[i + 1]\n}\n",
    "for i in 0..N { place g[i] = 1 }\nfor i in 0..N { if i > 0 { transition back[i]: g[i] -> g[i - 1] } }\n",
    "for i in 0..2 { place f[i] = 1 }\nif N > 2 { transition join: sum(i in 0..2) f[i] -> () }\n",
    "if N > 0 {\nconst W = N + 1\nplace w = W // heavy\ntransition lift: W*w -> w\n}\n",
    "if N > 2 { place mode = 1 } else { place mode }\nexpect always mode <= 1\n",
    "for i in 0..N {\nplace r[i] = i\ntransition turn[i]: r[i] -> r[(i + 1) % N]\n}\n",
];

/// The name and text of each file. `base.pnet` has no net of its own, and `top.pnet` also reaches it
/// through `middle.pnet`. The last file gives a module a larger value than any other does, and may have errors for it.
pub fn project(seed: u64) -> Vec<(&'static str, String)> {
    let rng = &mut Rng::with_seed(seed);
    let modules = random_modules(rng);
    let other_top = Module::random(rng, &modules[..IN_LIBRARY], true);
    let mut awkward = || AWKWARD.iter().filter(|_| rng.u8(..3) == 0).copied().collect::<String>();
    let import = |range: std::ops::Range<usize>, file| {
        format!("import {} from \"{file}.pnet\"\n", MODULES[range].join(", "))
    };
    let mut library = |range: std::ops::Range<usize>| {
        let declared = range.map(|at| {
            let plain = modules[at].declared(MODULES[at]);
            format!("{}{}}}\n", plain.strip_suffix("}\n").unwrap(), awkward())
        });
        format!("const K = 2\n{}", declared.collect::<String>())
    };
    let (base, constants) = (import(0..IN_LIBRARY, "base"), "const N = 2\nconst K = 1\n");
    let both = base.clone() + &import(IN_LIBRARY..MODULES.len(), "middle");
    let mut files = vec![
        ("base.pnet", library(0..IN_LIBRARY)),
        ("middle.pnet", base.clone() + &library(IN_LIBRARY..MODULES.len())),
        ("top.pnet", format!("{both}{constants}{}", modules[MODULES.len()].written())),
        ("side.pnet", format!("{base}{constants}{}{}", other_top.written(), awkward())),
    ];
    let ports =
        modules[0].ports.iter().map(|port| if port.0 == Kind::Place { ", p" } else { ", t" });
    let large = format!("instance large = {}(5{})", MODULES[0], ports.collect::<String>());
    files.push((
        "large.pnet",
        format!("{}place p = 1\ntransition t: p -> p\n{large}\n", import(0..1, "base")),
    ));
    files
}

pub fn program(seed: u64) -> Program {
    let modules = random_modules(&mut Rng::with_seed(seed));
    let declared = |range: std::ops::Range<usize>| {
        range.map(|at| modules[at].declared(MODULES[at])).collect::<String>()
    };
    let mut flat = Flat::default();
    flat.add(&modules, MODULES.len(), ("", 2), &[]);
    for name in &flat.transitions {
        flat.lines +=
            &format!("transition {name}: {}\n", flat.arcs[name].clone().map(side).join(" -> "));
    }
    Program {
        text: format!(
            "import {} from \"parts.pnet\"\nconst N = 2\nconst K = 1\n{}{}",
            MODULES[..IN_LIBRARY].join(", "),
            modules[MODULES.len()].written(),
            declared(IN_LIBRARY..MODULES.len()),
        ),
        library: format!("const K = 2\nplace p = 1\nexpect live\n{}", declared(0..IN_LIBRARY)),
        flat: flat.lines,
    }
}
