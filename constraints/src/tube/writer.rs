//! A profile as the text of its file.

use std::fmt::Write;

use super::{ChainBit, Driver, FORMAT, PRESETS, Tube};

impl Tube {
    /// Text that reads back as this profile.
    pub fn to_toml(&self) -> String {
        let limits = self.limits;
        let mut text = format!("format = {FORMAT}\nassumed = {}\n\n[driver]\n{}", self.assumed, driver(self.driver));
        text += "\n[limits]\n";
        text += &line("refresh", format!("{}Hz", limits.refresh.as_hz()));
        for (key, time) in [("settle", limits.settle), ("min_lit", limits.min_lit), ("power_up", limits.power_up)] {
            text += &line(key, time);
        }
        if let Some(filament) = self.filament {
            text += &format!(
                "\n[filament]\n{}{}",
                line("frequency", filament.frequency),
                line("dead_time", filament.dead_time)
            );
        }
        text += &format!("\n[wiring]\n{}# In the order sent.\n", line("grids", self.wiring.layout.name()));
        for (key, chain) in [("chain", &self.wiring.chain), ("grid_chain", &self.wiring.grid_chain)] {
            if !chain.is_empty() {
                let entries: String = self.runs(chain).iter().map(|(_, entry)| format!("    \"{entry}\",\n")).collect();
                write!(text, "{key} = [\n{entries}]\n").expect("a string takes any write");
            }
        }
        text
    }

    /// A chain as the fewest profile entries, each with the number of bits that it covers.
    pub fn runs(&self, chain: &[ChainBit]) -> Vec<(usize, String)> {
        // Each bit as the words and the number of its own entry. An unused bit has the same words as the next.
        let parts: Vec<(String, Option<isize>)> = chain
            .iter()
            .map(|bit| {
                let entry = bit.entry(self.wiring.layout, self.geometry).to_string();
                let numbered =
                    entry.rsplit_once(' ').and_then(|(words, last)| Some((words.into(), Some(last.parse().ok()?))));
                numbered.unwrap_or((entry, None))
            })
            .collect();
        let mut runs = Vec::new();
        let mut rest = &parts[..];
        while let Some((words, first)) = rest.first() {
            let run = |direction: isize| {
                let follows = |(index, part): &(isize, &(String, Option<isize>))| {
                    part.0 == *words && part.1 == first.map(|first| first + index * direction)
                };
                (0..).zip(rest).take_while(follows).count()
            };
            let length = run(1).max(run(-1));
            let entry = match (first, rest[length - 1].1) {
                (Some(first), Some(last)) if length > 1 => format!("{words} {first}-{last}"),
                (Some(first), _) => format!("{words} {first}"),
                _ if length > 1 => format!("{words} {length}"),
                _ => words.clone(),
            };
            runs.push((length, entry));
            rest = &rest[length..];
        }
        runs
    }
}

fn driver(driver: Driver) -> String {
    if let Some(preset) = PRESETS.iter().find(|preset| preset.driver == driver) {
        return line("preset", preset.name);
    }
    [
        line("max_clock", driver.max_clock),
        line("clock_idle", driver.clock_idle.name()),
        line("setup", driver.setup),
        line("hold", driver.hold),
        line("latch_width", driver.latch_width),
        line("latch_active", driver.latch_active.name()),
        line("blank_active", driver.blank_active.name()),
    ]
    .concat()
}

fn line(key: &str, value: impl std::fmt::Display) -> String {
    format!("{key} = \"{value}\"\n")
}
