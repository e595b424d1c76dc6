//! The user's settings, under `pnet`.

use std::time::Duration;

use serde_json::Value;

const MIB: usize = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Settings {
    pub(crate) budget: Duration,
    /// In bytes.
    pub(crate) memory: usize,
}

impl Default for Settings {
    fn default() -> Self {
        Self { budget: Duration::from_secs(10), memory: 1024 * MIB }
    }
}

impl Settings {
    /// Reads the `pnet` section. A bad value leaves its default in force, and gives a complaint.
    pub(crate) fn read(section: &Value) -> (Self, Vec<String>) {
        let mut settings = Self::default();
        let mut complaints = Vec::new();
        let mut complain = |name: &str, wanted: &str| {
            complaints.push(format!("pnet.analysis.{name} must be {wanted}. Its default is used."));
        };

        let budget = &section["analysis"]["budget"];
        match budget.as_str().and_then(|text| humantime::parse_duration(text).ok()) {
            Some(budget) => settings.budget = budget,
            None if budget.is_null() => {}
            None => complain("budget", r#"a time with its unit, such as "500ms" or "10s""#),
        }

        let memory = &section["analysis"]["memoryMiB"];
        match memory.as_u64().and_then(|mib| usize::try_from(mib).ok()) {
            Some(mib @ 1..) => settings.memory = mib.saturating_mul(MIB),
            None if memory.is_null() => {}
            _ => complain("memoryMiB", "a whole number above 0, such as 1024"),
        }
        (settings, complaints)
    }
}
