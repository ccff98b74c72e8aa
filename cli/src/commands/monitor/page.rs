//! One report, for a person or as JSON.

use relight_capture::console::View;
use relight_capture::replay::Entry;
use relight_hdl::Module;
use relight_hdl::console::Identity;
use relight_hdl::console::protocol::{LOG_ENTRIES, MOST_DROPPED};
use serde_json::{Value, json};

use crate::print;

/// With `height`, the oldest of the host's bytes are left out until it fits that many lines.
pub fn text(module: &Module, view: &View, height: Option<usize>) -> String {
    let View { identity, status, .. } = view;
    let head = format!(
        "build {}: {}\n{}high voltage {}; bytes taken {}, dropped {}{}\n",
        identity.id(),
        identity.name,
        view.picture.as_ref().map(|picture| print::tube(module, picture)).unwrap_or_default(),
        if status.high_voltage { "on" } else { "off" },
        status.taken,
        status.dropped,
        if status.dropped == MOST_DROPPED { " or more" } else { "" },
    );
    let warning = view.warning.iter().filter(|_| height.is_some()).map(|warning| format!("warning: {warning}\n"));
    let foot: String = warning.chain(view.diagnosis.iter().map(|finding| format!("diagnosis: {finding}\n"))).collect();
    // A line of the foot may wrap, and the cursor needs one.
    let room =
        height.map_or(usize::MAX, |height| height.saturating_sub(head.lines().count() + 3 * foot.lines().count()));
    let entries = latest(view);
    let lines = entries[entries.len().saturating_sub(room)..].iter().map(|entry| format!("  {}\n", entry.untimed()));
    [head].into_iter().chain(lines).chain([foot]).collect()
}

pub fn json(view: &View, expected: &Identity) -> Value {
    let View { identity, status, picture, .. } = view;
    let entry = |entry: &Entry| json!({ "bytes": entry.bytes, "meaning": entry.meaning });
    json!({
        "module": identity.part_number(),
        "build": identity.id(),
        "build_name": identity.name,
        "expected_build": expected.id(),
        "text": picture.as_ref().map(|picture| &picture.text),
        "cells": picture.as_ref().map(|picture| &picture.cells),
        "power": status.high_voltage,
        "test_pattern": status.test_pattern,
        "bytes": status.taken,
        "dropped": status.dropped,
        "traffic": latest(view).iter().map(entry).collect::<Vec<_>>(),
        "warnings": Vec::from_iter(&view.warning),
        "diagnosis": view.diagnosis,
    })
}

/// The entries that hold as many bytes as the board keeps.
fn latest(view: &View) -> &[Entry] {
    let (entries, mut bytes) = (&view.traffic.entries, 0);
    let is_needed = |entry: &&Entry| {
        let later = bytes;
        bytes += entry.bytes.len();
        later < LOG_ENTRIES
    };
    &entries[entries.len() - entries.iter().rev().take_while(is_needed).count()..]
}
