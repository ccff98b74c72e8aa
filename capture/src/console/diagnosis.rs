//! Says in words why a retrofitted module is dark or garbled.

use std::ops::Range;

use relight_constraints::Time;
use relight_hdl::console::protocol::{MOST_DROPPED, Status};
use relight_hdl::{Design, Series};
use relight_sim::host::{Parallel, SerialFormat, Wires};

use super::Traffic;
use crate::replay::line_fit::Fit;

/// Fewer levels than this say nothing of a line's format.
const FEWEST_LEVELS: usize = 8;
// The U series' instructions.
const DISPLAY_CONTROL: Range<u8> = 0x08..0x10;
const FUNCTION_SET: Range<u8> = 0x20..0x40;

/// `line` is each level of SIN, true for mark, with its start.
pub(super) fn of(design: &Design, status: &Status, traffic: &Traffic, line: &[(Time, bool)]) -> Vec<String> {
    let findings = [
        status.in_reset.then(|| "`reset_n` is low, which holds the module in reset; check that wire".to_owned()),
        silence(design, status, line),
        serial_format(design, status, line),
        overrun(design, status),
        darkness(design, status, traffic),
        status.test_pattern.then(|| "the test pattern is on, until the host's next byte".to_owned()),
        design.settings().test_mode().then(|| "this build has test=on, so it shows nothing of the host's".to_owned()),
    ];
    let findings: Vec<String> = findings.into_iter().flatten().collect();
    if findings.is_empty() { vec!["bytes arrive, none is lost, and the display is on".to_owned()] } else { findings }
}

fn silence(design: &Design, status: &Status, line: &[(Time, bool)]) -> Option<String> {
    if status.taken > 0 || line.len() >= FEWEST_LEVELS {
        return None;
    }
    if status.strobed {
        return Some("strobes come, but none has written a whole byte; check `rw`, and the `bus` setting".into());
    }
    let wires = match Wires::of(design).parallel {
        Parallel::T => "`wr_n` and `cs_n`, or `sin`",
        Parallel::Y if design.settings().synchronous_serial() => "`wr_n`, or `sck`",
        Parallel::Y => "`wr_n`, or `sin`",
        Parallel::M68 | Parallel::I80 => "`e`, `rw` and the `bus` setting",
        Parallel::ThreeWire => "`stb`, `sck` and `sio`",
    };
    let held = if line.last().is_some_and(|&(_, mark)| !mark) { ", and `sin` is held at space" } else { "" };
    Some(format!(
        "no strobes seen since power-on{held}; check the ground, {wires}, and restart the host if it spoke before the \
         board had loaded"
    ))
}

fn serial_format(design: &Design, status: &Status, line: &[(Time, bool)]) -> Option<String> {
    let present = SerialFormat::of(design.settings())?;
    let has_traffic = line.len() >= FEWEST_LEVELS;
    if !status.serial_fault && (status.taken > 0 || !has_traffic) {
        return None;
    }
    let symptom = match status.serial_fault {
        true => "serial bytes have framing or parity errors",
        false => "`sin` moves, but no byte has come of it",
    };
    let levels: Vec<_> = line.iter().map(|&(at, mark)| (at, mark != present.inverted)).collect();
    let jumpers = if design.settings().jumpers_on_pins() { ", or set the jumpers so" } else { "" };
    Some(match Fit::of_excerpt(present, &levels).filter(|_| has_traffic) {
        Some(fit) if fit.format == present => format!(
            "{symptom}, though the latest fit this project's rate and parity; check that the board has those too, or \
             look for noise"
        ),
        // No option of a build can invert the T series' line.
        Some(fit) => {
            let advice = fit.advice(design, present).replace(" --invert sin", " `sin` an inverter");
            format!("{symptom}; {advice}{jumpers}")
        }
        None if has_traffic => format!("{symptom}, and the line fits no usual rate; check its levels and its ground"),
        None => format!("{symptom}, and too few have come to tell their rate"),
    })
}

fn overrun(design: &Design, status: &Status) -> Option<String> {
    let cause = match design.module().series() {
        Series::U => {
            "written during a Display Clear; the host waits for neither the busy flag nor the datasheet's time"
        }
        _ => "written while the module was busy; check the busy line's wire to the host",
    };
    let more = if status.dropped == MOST_DROPPED { " or more" } else { "" };
    (status.dropped > 0 && !status.serial_fault).then(|| format!("{}{more} byte(s) were {cause}", status.dropped))
}

fn darkness(design: &Design, status: &Status, traffic: &Traffic) -> Option<String> {
    let never = |lack: &str| {
        format!(
            "never initialised: {lack}. The host may have spoken before the board had loaded; restart it, or set \
             assume-init"
        )
    };
    match traffic.missed_initialisation {
        _ if status.in_reset => None,
        _ if !status.display_on && (status.was_on || traffic.has_instruction(DISPLAY_CONTROL)) => {
            Some("the display is switched off by the host".into())
        }
        Some(lack) if !status.display_on || !traffic.has_instruction(FUNCTION_SET) => Some(never(lack)),
        _ if !status.display_on => (status.taken > 0).then(|| never("nothing turns the display on")),
        _ => (!status.high_voltage).then(|| {
            format!("the high voltage is not on yet; it waits {} after power-on", design.profile().limits.power_up)
        }),
    }
}
