//! `--stats`: what each method did.

use std::cmp::Reverse;

use bytesize::ByteSize;
use pnet_analysis::Stats;

/// The busiest first.
pub(crate) fn table(stats: &Stats) -> String {
    let row = |name: &str, [time, turn, memory, closed]: [&str; 4]| {
        format!("{name:15}{time:>11}{turn:>14}{memory:>11}{closed:>8}\n")
    };
    let mut methods = stats.methods();
    methods.sort_by_key(|method| Reverse(method.time));
    let mut table = row("method", ["time", "longest turn", "memory", "closed"]);
    for method in methods {
        let [time, turn] = [method.time, method.longest_turn]
            .map(|time| format!("{:.1} ms", 1e3 * time.as_secs_f64()));
        let memory = ByteSize(method.memory as u64).to_string();
        table += &row(method.name, [&time, &turn, &memory, &method.closed.to_string()]);
    }
    table
}
