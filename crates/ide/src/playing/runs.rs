//! Runs and processes, in the user's names.

use pnet_analysis::Options;
use pnet_net::{FireError, Net, Trace, TransitionId, Witness};
use pnet_runs::{
    CONDITION_LIMIT, Chain, Error, Process, Relation, Run, RunCount, Runs, Separation,
};

use crate::phrasing::rich_text::{RichText, long_code, plain, strong};
use crate::phrasing::wording::{count, list, say_limit};
use crate::{Analysed, Document};

/// The runs of a net, as plain text with names in backticks.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RunList {
    /// How many there are.
    pub above: Vec<String>,
    /// Those that are listed.
    pub runs: Vec<ListedRun>,
    /// What is left out.
    pub below: Vec<String>,
}

/// One entry of a [`RunList`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ListedRun {
    /// One of its sequences.
    pub firings: Trace,
    /// That sequence, by its names.
    pub title: String,
    /// Its sequences, processes and conflicts.
    pub facts: String,
}

/// The lines above a list of runs, and those below it.
fn say_totals(runs: &Runs, theorem: RunCount) -> [Vec<String>; 2] {
    let (maximal, is_cut) = (count(&runs.maximal, "maximal run"), runs.cut != 0_u8.into());
    let total = match is_cut {
        false => strong(&maximal),
        true => format!(
            "{}: {maximal} within that depth, and {} that can go on",
            strong(&format!("Cut at {}", count(runs.depth, "firing"))),
            count(&runs.cut, "run")
        ),
    };
    let theorem = say_run_count(theorem).filter(|_| is_cut).map(|theorem| {
        format!("In all there {} {theorem}.", if theorem.starts_with("one") { "is" } else { "are" })
    });
    let left_out = &runs.maximal + &runs.cut - runs.listed.len();
    let more = (left_out != 0_u8.into()).then(|| format!("… and {left_out} more"));
    let limit = runs.limit.map(|limit| format!("{} {}", strong("Incomplete:"), say_limit(limit)));
    [[Some(total), theorem], [more, limit]].map(|lines| lines.into_iter().flatten().collect())
}

/// What a theorem says about the number of maximal runs, with its premise.
pub fn say_run_count(count: RunCount) -> Option<&'static str> {
    match count {
        RunCount::One => Some("one maximal run, because no two transitions are rivals"),
        RunCount::Several => {
            Some("several maximal runs, because this is a structural conflict net with a conflict")
        }
        RunCount::Unknown => None,
    }
}

impl Analysed<'_> {
    pub(crate) fn say_separation(self, conflict: &Witness, options: &Options) -> Option<String> {
        let subject = format!("the conflict of {}", self.document.say_step(conflict.step()));
        match pnet_runs::separation(self.analysis, conflict, options) {
            Separation::ByTheorem => {
                Some(format!("{subject} separates runs, as each does in a structural conflict net"))
            }
            Separation::ByEnumeration => {
                Some(format!("{subject} separates runs: no run has all its firings"))
            }
            Separation::HiddenIn(sequence) => Some(format!(
                "{subject} hides inside one run, that of {}",
                self.document.say_sequence(&sequence)
            )),
            _ => None,
        }
    }
}

impl Document {
    fn spell_sequence(&self, sequence: &[TransitionId]) -> String {
        let stretch = |firings: &[TransitionId]| match firings.len() {
            times @ 4.. => format!("{} ×{times}", self.spell(firings[0])),
            times => vec![self.spell(firings[0]); times].join(" "),
        };
        let parts: Vec<_> = sequence.chunk_by(|a, b| a == b).map(stretch).collect();
        self.unmistakable(if parts.is_empty() { "()".into() } else { parts.join(" ") })
    }

    fn say_sequence(&self, sequence: &[TransitionId]) -> String {
        long_code(&self.spell_sequence(sequence))
    }

    /// Why a question about runs has no answer.
    pub fn say_error(&self, error: &Error) -> String {
        plain(&match *error {
            Error::NoPreplace(transition) => format!(
                "{} has no preplace, and the theory of runs needs one: give it a self-loop on a place with one token",
                self.say(transition)
            ),
            Error::CannotFire(FireError::NotEnabled {
                position,
                transition,
                place,
                needed,
                held,
            }) => format!(
                "{} cannot fire at step {}: it needs {} from {}, which holds {held}",
                self.say(transition),
                position + 1,
                count(needed, "token"),
                self.say(place)
            ),
            Error::TooLarge => format!(
                "the process would have more than {CONDITION_LIMIT} conditions, one for each token"
            ),
            Error::Stopped(limit) => say_limit(limit).to_owned(),
            _ => error.to_string(),
        })
    }

    /// The list of runs, for people.
    pub fn describe_runs(&self, runs: &Runs, theorem: RunCount) -> RichText {
        let (mut text, [above, below]) = (RichText::default(), say_totals(runs, theorem));
        above.into_iter().for_each(|line| text.paragraph(line));
        for (number, run) in (1..).zip(&runs.listed) {
            let more = if run.is_maximal { "" } else { " …" };
            text.paragraph(format!(
                "{} {}{more}",
                strong(&format!("Run {number}:")),
                self.say_sequence(&run.sequence)
            ));
            self.say_facts(run).into_iter().for_each(|line| text.bullet(line));
        }
        below.into_iter().for_each(|line| text.paragraph(line));
        text
    }

    /// The same in parts, for a view.
    pub fn list_runs(&self, runs: &Runs, theorem: RunCount) -> RunList {
        let [above, below] =
            say_totals(runs, theorem).map(|lines| lines.iter().map(|line| plain(line)).collect());
        let listed = |run: &Run| ListedRun {
            firings: run.sequence.iter().copied().collect(),
            title: plain(&self.say_sequence(&run.sequence))
                + if run.is_maximal { "" } else { " …" },
            facts: plain(&self.say_facts(run).join("; ")),
        };
        RunList { above, runs: runs.listed.iter().map(listed).collect(), below }
    }

    fn say_facts(&self, run: &Run) -> [String; 2] {
        let processes = match &run.processes {
            Some(one) if *one == 1_u8.into() => "1 process".to_owned(),
            Some(several) => format!("{several} processes"),
            None => "an unknown number of processes".to_owned(),
        };
        let conflict = match (&run.conflict, run.conflict_free) {
            (Some(conflict), _) => format!(
                "hides the conflict of {} at {}, {}",
                self.say_step(&conflict.step),
                self.say(conflict.place),
                self.say_when(&conflict.after.iter().copied().collect::<Trace>())
            ),
            (None, Some(_)) => "conflict-free".to_owned(),
            (None, None) => "may hide a conflict".to_owned(),
        };
        [format!("{}, {processes}", count(&run.sequences, "firing sequence")), conflict]
    }

    /// How two sequences stand to one another, with the exchanges that show it.
    pub fn describe_relation(&self, relation: &Relation) -> RichText {
        let mut text = RichText::default();
        let (heading, detail, chain) = match relation {
            Relation::Same(chain) => ("The same run", "", Some(chain)),
            Relation::Prefix(chain) => (
                "The first is a prefix of the second",
                ": the second can be reordered to start with it",
                Some(chain),
            ),
            Relation::Extension(chain) => (
                "The first extends the second",
                ": it can be reordered to start with the second",
                Some(chain),
            ),
            Relation::Unrelated => (
                "Unrelated",
                ": they are different runs, and neither is a prefix of the other",
                None,
            ),
            Relation::Unknown(limit) => {
                ("Unknown", &*format!(", because {}", say_limit(*limit)), None)
            }
        };
        text.paragraph(format!("{}{detail}", strong(heading)));
        chain.into_iter().for_each(|chain| self.describe_chain(&mut text, chain));
        text
    }

    fn describe_chain(&self, text: &mut RichText, chain: &Chain) {
        const MOST_LINKS: usize = 200;
        let exchanges = std::iter::once(None).chain(chain.exchanges().iter().map(Some));
        for (sequence, exchange) in chain.sequences().zip(exchanges).take(MOST_LINKS + 1) {
            let reason = exchange.map_or(String::new(), |&at| {
                let step = long_code(&format!(
                    "{{{}, {}}}",
                    self.spell(sequence[at + 1]),
                    self.spell(sequence[at])
                ));
                format!(
                    ", as the step {step} is enabled {}",
                    self.say_when(&sequence[..at].iter().copied().collect())
                )
            });
            text.bullet(format!("{}{reason}", self.say_sequence(&sequence)));
        }
        if chain.exchanges().len() > MOST_LINKS {
            text.bullet(format!(
                "… and {}",
                count(chain.exchanges().len() - MOST_LINKS, "more exchange")
            ));
        }
    }

    /// Each event with where its tokens come from.
    pub fn describe_processes(&self, processes: &[Process]) -> RichText {
        let mut text = RichText::default();
        for (number, process) in (1..).zip(processes) {
            let name = if processes.len() > 1 {
                format!("Process {number} of {}", processes.len())
            } else {
                "Process".into()
            };
            let maximal = if process.is_maximal(self.partial_net()) { ", maximal" } else { "" };
            let (events, conditions) = (process.events().len(), process.conditions().len());
            text.paragraph(format!(
                "{}: {}, {}{maximal}",
                strong(&name),
                count(events, "event"),
                count(conditions, "condition")
            ));
            self.describe_events(&mut text, self.partial_net(), process);
        }
        text
    }

    fn describe_events(&self, text: &mut RichText, net: &Net, process: &Process) {
        let (mut seen, mut totals) =
            (vec![0; net.transition_count()], vec![0; net.transition_count()]);
        process.events().iter().for_each(|transition| totals[transition.index()] += 1);
        let name = |&transition: &TransitionId| {
            seen[transition.index()] += 1;
            let number = if totals[transition.index()] > 1 {
                format!(" #{}", seen[transition.index()])
            } else {
                String::new()
            };
            self.say(transition) + &number
        };
        let names: Vec<_> = process.events().iter().map(name).collect();
        let mut conditions = process.conditions().to_vec();
        conditions.sort_by_key(|condition| (condition.consumer.unwrap_or(usize::MAX), *condition));
        for taken in conditions.chunk_by(|a, b| a.consumer == b.consumer) {
            let part = |alike: &[pnet_runs::Condition]| {
                let origin = alike[0]
                    .producer
                    .map_or(String::new(), |event| format!(" (from {})", names[event]));
                format!(
                    "{}{origin}",
                    long_code(&self.spell_sum(&[(alike[0].place, alike.len() as u64)], 1))
                )
            };
            let parts: Vec<_> = taken.chunk_by(|a, b| a == b).map(part).collect();
            let subject = taken[0]
                .consumer
                .map_or("left at the end:".to_owned(), |event| format!("{} takes", names[event]));
            text.bullet(format!("{subject} {}", list(parts.into_iter(), 12)));
        }
    }
}
