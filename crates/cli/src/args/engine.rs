//! The flags that look inside the engine.

use std::sync::OnceLock;

use clap::Args;
use clap::builder::PossibleValuesParser;
use pnet_analysis::{Options, Stats, method_names};

/// Of all calls of the engine, once `--stats` has asked.
pub(crate) static STATS: OnceLock<Stats> = OnceLock::new();

#[derive(Args)]
pub(crate) struct Engine {
    /// Print the time, the memory and the answers of each method, to standard error
    #[arg(long)]
    stats: bool,
    /// Run only these methods, such as walks,prover
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = PossibleValuesParser::new(method_names()), hide_possible_values = true)]
    methods: Option<Vec<String>>,
    /// Let the methods take turns on one thread
    #[arg(long, conflicts_with = "threads")]
    no_threads: bool,
}

impl Engine {
    pub(super) fn apply(&self, mut options: Options) -> Options {
        options.stats = self.stats.then(|| STATS.get_or_init(Stats::default).clone());
        (options.methods, options.without_threads) = (self.methods.clone(), self.no_threads);
        options
    }
}
