//! The README's figures: how much is decided within a budget, and how fast.

use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::nets::{geometric_mean, nets_in, sorted_files};
use crate::{PNET, measure_with};

/// The variable that names another build of pnet, which gets each case in turn with this one.
const BASELINE: &str = "PNET_BASELINE";

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Relative to the top of the project
    folder: PathBuf,
    /// Where the claims about NET.pnml are, as NET.claims, NET.xml or NET.KIND.xml [default: FOLDER]
    #[arg(long)]
    formulas: Option<PathBuf>,
    /// The claims about a net that has no such file
    #[arg(
        long,
        value_delimiter = ',',
        default_value = "deadlock-free,bounded,safe,quasi-live,live"
    )]
    claims: Vec<String>,
    /// For each call
    #[arg(long, default_value = "1s")]
    budget: String,
    /// Only the nets whose names contain this
    #[arg(long, default_value = "")]
    only: String,
    /// Leave out a command
    #[arg(long, value_parser = ["verify", "check"])]
    skip: Option<String>,
    /// More flags for this build alone, parted by spaces
    #[arg(long, default_value = "", allow_hyphen_values = true)]
    flags: String,
}

/// What one build made of one call.
struct Outcome {
    seconds: f64,
    /// One for each claim. For `check`, one that is `yes` if no finding is left open.
    verdicts: Vec<String>,
}

impl Outcome {
    fn decided(&self) -> usize {
        self.verdicts.iter().filter(|&verdict| verdict != "unknown").count()
    }

    fn is_complete(&self) -> bool {
        self.decided() == self.verdicts.len()
    }
}

pub(crate) fn run(args: &Args) {
    let baseline = std::env::var(BASELINE).ok();
    let builds =
        [(PNET, &*args.flags)].into_iter().chain(baseline.as_deref().map(|path| (path, "")));
    let builds: Vec<_> = builds.collect();
    let mut nets = nets_in(&args.folder);
    nets.retain(|net| !is_claims_file(net) && name(net).contains(&args.only));
    assert!(!nets.is_empty(), "{} has no such nets", args.folder.display());
    let files = sorted_files(args.formulas.as_ref().unwrap_or(&args.folder));
    let (mut verified, mut checked) = (Vec::new(), Vec::new());
    for net in &nets {
        let path = net.to_str().unwrap();
        let in_turn = |case: &str, call: &[&str]| {
            let outcomes =
                Vec::from_iter(builds.iter().map(|&build| outcome(build, call, &args.budget)));
            let cell = |one: &Outcome| {
                format!(" {:4}/{:<4} {:7.3} s", one.decided(), one.verdicts.len(), one.seconds)
            };
            println!("{:6} {case:64}{}", call[0], outcomes.iter().map(cell).collect::<String>());
            outcomes
        };
        if args.skip.as_deref() != Some("verify") {
            let own: Vec<_> = files.iter().filter(|file| is_about(file, net)).collect();
            for file in &own {
                let call = ["verify", path, "--claims", file.to_str().unwrap()];
                verified.push(in_turn(name(file), &call));
            }
            if own.is_empty() {
                let call =
                    ["verify", path].into_iter().chain(args.claims.iter().map(String::as_str));
                verified.push(in_turn(name(net), &call.collect::<Vec<_>>()));
            }
        }
        if args.skip.as_deref() != Some("check") {
            checked.push(in_turn(name(net), &["check", path]));
        }
    }
    summarise("verify", "claims decided", &verified, &args.budget);
    summarise("check", "nets with all conflicts and violations decided", &checked, &args.budget);
}

fn name(path: &Path) -> &str {
    path.file_stem().unwrap().to_str().unwrap()
}

fn is_claims_file(file: &Path) -> bool {
    file.extension().is_some_and(|extension| extension == "xml" || extension == "claims")
}

fn is_about(file: &Path, net: &Path) -> bool {
    let without_kind = name(file).rsplit_once('.').map(|parts| parts.0);
    is_claims_file(file) && [Some(name(file)), without_kind].contains(&Some(name(net)))
}

fn outcome((program, flags): (&str, &str), call: &[&str], budget: &str) -> Outcome {
    let rest = ["--format", "json", "--budget", budget].into_iter().chain(flags.split_whitespace());
    let call: Vec<_> = call.iter().copied().chain(rest).collect();
    let run = measure_with(program, &call);
    let report = serde_json::from_str::<Value>(&run.output).ok().filter(|r| r["net"].is_object());
    let report = report.unwrap_or_else(|| panic!("no answer from {program} {}", call.join(" ")));
    let verdicts = match report["undecided"].as_array() {
        Some(open) => vec![if open.is_empty() { "yes" } else { "unknown" }.into()],
        None => {
            let claims = report["claims"].as_array().unwrap().iter();
            claims.map(|claim| claim["verdict"].as_str().unwrap().into()).collect()
        }
    };
    Outcome { seconds: run.time.as_secs_f64(), verdicts }
}

/// Each case has this build's outcome, and then any other's.
fn summarise(command: &str, what: &str, cases: &[Vec<Outcome>], budget: &str) {
    let Some(builds) = cases.first().map(Vec::len) else { return };
    println!("\n{command}, with {budget} for each of {} calls", cases.len());
    for (at, build) in ["this build", BASELINE].into_iter().enumerate().take(builds) {
        let outcomes = || cases.iter().map(|case| &case[at]);
        let decided: usize = outcomes().map(Outcome::decided).sum();
        let all: usize = outcomes().map(|one| one.verdicts.len()).sum();
        let mean = geometric_mean(&Vec::from_iter(outcomes().map(|one| one.seconds)));
        let share = 100.0 * decided as f64 / all as f64;
        println!(
            "  {build:13}  {decided} of {all} {what} ({share:.1}%); geometric mean {:.1} ms",
            1e3 * mean
        );
    }
    if builds > 1 {
        let finished = cases.iter().filter(|case| case.iter().all(Outcome::is_complete));
        let ratios: Vec<_> = finished.map(|case| case[1].seconds / case[0].seconds).collect();
        let pairs = cases.iter().flat_map(|case| case[0].verdicts.iter().zip(&case[1].verdicts));
        let opposed = pairs.filter(|&(a, b)| a != b && a != "unknown" && b != "unknown").count();
        if !ratios.is_empty() {
            let (ratio, calls) = (geometric_mean(&ratios), ratios.len());
            println!(
                "  this build is {ratio:.2} times as fast, on the {calls} calls that both finish"
            );
        }
        assert_eq!(opposed, 0, "the two builds give opposite verdicts");
    }
}
