//! What to do about an `unknown`.

use std::io::{self, Write};

use pnet_analysis::Limit;
use pnet_ide::{budget_can_help, say_limit};

use crate::output::{Output, STRONG};

/// A clause that says which flag can help, or that none can.
pub(crate) fn advice(limit: Limit) -> String {
    match limit {
        Limit::Memory => "a larger `--memory` may decide it".into(),
        Limit::Methods => "try without `--methods`".into(),
        _ if budget_can_help(limit) => "a larger `--budget` may decide it".into(),
        _ => "a larger budget cannot help".into(),
    }
}

/// One line for each distinct limit.
pub(crate) fn write(limits: impl Iterator<Item = Limit>, output: &mut Output) -> io::Result<()> {
    let mut seen = Vec::new();
    for limit in limits {
        if !seen.contains(&limit) {
            seen.push(limit);
            let help = output.paint(STRONG, "help");
            writeln!(output, "{help}: where {}, {}", say_limit(limit), advice(limit))?;
        }
    }
    Ok(())
}
