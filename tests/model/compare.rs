//! Sends the same traffic to a model and to the gateware, and shrinks any that they disagree on.

use std::cell::Cell;
use std::fmt;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestError, TestRunner};
use relight::constraints::Time;
use relight::hdl::{Design, HostPort};
use relight::sim::script::Item;
use relight::sim::{Bench, Script};
use relight::support::Source;

use crate::glass::Appearance;
use crate::{Model, common, traffic};

const QUICK_BYTES: u64 = 12_000;
/// A frame costs as much as thousands of bytes, so the glass is looked at only after a scene of up to this many lines.
const LINES_PER_SCENE: usize = 60;
const MOST_SCENES: usize = 12;
/// Blinking that is no slower than this is watched until every phase has been seen.
const LONGEST_WATCH: Time = Time::ms(65);

pub struct Failure {
    pub script: Vec<String>,
    reason: String,
}

impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}\nThe script:\n{}", self.reason, self.script.join("\n"))
    }
}

fn number(variable: &str, default: u64) -> u64 {
    let parse = |text: String| text.trim().parse().unwrap_or_else(|_| panic!("{variable} must be a whole number"));
    std::env::var(variable).map_or(default, parse)
}

/// Asserts that the model and the gateware agree on `share` per cent of the module's bytes.
pub fn agree<'a, M: Model<'a>>(design: &'a Design, via: HostPort, share: u64) {
    let (bytes, seed) = (number("RELIGHT_MODEL_BYTES", QUICK_BYTES) * share / 100, number("RELIGHT_MODEL_SEED", 0));
    let settings: String = design.settings().iter().map(|(key, value)| format!(" --set {key}={value}")).collect();
    let command = format!("relight sim {} --via {}{settings}", design.module().short_name, via.name());
    // Each way of running a module gets traffic of its own.
    let own_seed = command.bytes().fold(seed, |seed, byte| seed.wrapping_mul(31).wrapping_add(byte.into()));
    match search(&M::new(design), design, via, bytes, own_seed, number("RELIGHT_MODEL_SHRINK", 1) != 0) {
        Ok(sent) => println!("{command}: agreed on {sent} bytes, seed {seed}"),
        Err(failure) => panic!("{command}: with seed {seed}, {failure}"),
    }
}

/// Tries scripts until at least `bytes` have been sent, and gives the count.
pub fn search<'a>(
    model: &impl Model<'a>,
    design: &Design,
    via: HostPort,
    bytes: u64,
    seed: u64,
    shrink: bool,
) -> Result<u64, Failure> {
    let scenes = vec(vec(traffic::line(design.module(), via), 1..LINES_PER_SCENE), 1..MOST_SCENES);
    let scripts = scenes.prop_map(|scenes| allowed(model.clone(), design, scenes.join(&"snap".to_owned())));
    let check = |lines: &[String]| run(model.clone(), design, via, lines);
    let sent = Cell::new(0);
    let mut seeds = fastrand::Rng::with_seed(seed);
    while sent.get() < bytes {
        let config = ProptestConfig {
            cases: 1,
            rng_seed: RngSeed::Fixed(seeds.u64(..)),
            max_shrink_iters: if shrink { 200 } else { 0 },
            failure_persistence: None,
            ..ProptestConfig::default()
        };
        let property = |lines: Vec<String>| check(&lines).map(|count| sent.set(sent.get() + count));
        let outcome = TestRunner::new(config).run(&scripts, |lines| property(lines).map_err(TestCaseError::fail));
        let Err(error) = outcome else { continue };
        let TestError::Fail(reason, mut script) = error else { panic!("{error}") };
        // Proptest takes lines out before it simplifies them, which leaves more that can go.
        let mut reason = reason.to_string();
        for index in (0..script.len()).rev().filter(|_| shrink) {
            let others = (0..).zip(&script).filter(|&(at, _)| at != index).map(|(_, line)| line.clone()).collect();
            let shorter = allowed(model.clone(), design, others);
            if let Err(still) = check(&shorter) {
                (script, reason) = (shorter, still);
            }
        }
        return Err(Failure { script, reason });
    }
    Ok(sent.get())
}

fn items(design: &Design, line: &str) -> Vec<Item> {
    let script = Script::parse(design.module(), &Source::new("traffic", line)).unwrap();
    script.items().map(|(item, _)| item.clone()).collect()
}

/// Leaves out each line that the model turns down.
fn allowed<'a>(mut model: impl Model<'a>, design: &Design, mut lines: Vec<String>) -> Vec<String> {
    lines.retain(|line| {
        let mut after = model.clone();
        items(design, line).iter().filter(|&item| *item != Item::Snap).for_each(|item| after.perform(item));
        let keep = after.allows_since(&model);
        if keep {
            model = after;
        }
        keep
    });
    lines
}

/// Gives the number of bytes sent, or the first difference.
fn run<'a>(mut model: impl Model<'a>, design: &Design, via: HostPort, lines: &[String]) -> Result<u64, String> {
    let mut session = common::session(design, via);
    let (mut sent, mut looks) = (0, 0);
    for item in items(design, &lines.join("\n")).into_iter().chain([Item::Snap]) {
        sent += match &item {
            Item::Snap => {
                looks += 1;
                look(session.bench(), model.appearance()).map_err(|error| format!("picture {looks}: {error}"))?;
                continue;
            }
            Item::Bytes(bytes) => bytes.len() as u64,
            Item::Command(_) => 1,
            _ => 0,
        };
        model.perform(&item);
        session.perform(&item).map_err(|error| error.to_string())?;
    }
    let report =
        session.finish().and_then(|report| report.check().map(|()| report)).map_err(|error| error.to_string())?;
    if report.replies != model.replies() {
        return Err(format!(
            "replies:\n  model {}\n  pins  {}",
            traffic::hex(model.replies()),
            traffic::hex(&report.replies)
        ));
    }
    Ok(sent)
}

/// Every frame must be one of the phases, and quick blinking must show them all.
fn look(bench: &mut Bench, Appearance { phases, period }: Appearance) -> Result<(), String> {
    let mut picture = bench.snap().map_err(|error| error.to_string())?;
    let deadline = bench.now() + period * 2 + Time::ms(30);
    let mut unseen = phases.clone();
    loop {
        let nearest = phases.iter().map(|phase| phase.differences(&picture)).min_by_key(Vec::len).unwrap();
        if !nearest.is_empty() {
            return Err(format!("{} differences\n{}", nearest.len(), nearest[..nearest.len().min(4)].join("\n")));
        }
        unseen.retain(|phase| !phase.differences(&picture).is_empty());
        if unseen.is_empty() || period > LONGEST_WATCH {
            return Ok(());
        }
        if bench.run_until_frame(deadline).map_err(|error| error.to_string())?.is_none() {
            return Err(format!("one phase of blinking never came\n{}", unseen[0].differences(&picture)[0]));
        }
        picture = bench.last_picture().unwrap();
    }
}
