//! `wiring.md`: how to connect one build to the host and the tube.

mod boards;
mod buffer;
mod guard;
mod own_circuit;

use relight_constraints::tube::GridClock;
use relight_hdl::{PROBE_BAUD, Series};

use crate::circuit::Circuit;
use crate::family::Placed;
use crate::readiness::{HOST_WAIT, Loading};
use crate::{Build, PinTiming};

/// `placed` is None where no bitstream was made.
pub fn page(build: &Build, placed: Option<&Placed>) -> String {
    let mut paragraphs = introduction(build);
    paragraphs.extend(if build.circuit.has_adapter { boards::sections(build) } else { own_circuit::sections(build) });
    paragraphs.extend(bus_timing(&build.circuit, placed.map_or(&[], |placed| &placed.pin_timing)));
    if build.circuit.is_probe {
        paragraphs.extend(probe_controls(build));
    } else {
        paragraphs.extend(power_on(build, placed.map(|placed| placed.configuration_bits)));
    }
    paragraphs.join("\n\n") + "\n"
}

fn introduction(build: &Build) -> Vec<String> {
    let mut paragraphs = vec![
        format!("# Wiring: {} on the {}", build.circuit.module.part_number, plain(&build.board.title)),
        "**The tube's high voltage takes over a minute to discharge. Measure it before you touch anything.**".into(),
        match build.circuit.has_adapter {
            true => "These boards have never been built. They were checked only in simulation.".into(),
            false => "This circuit has not been built or tested. Part numbers are examples: check each against its \
                      datasheet."
                .into(),
        },
    ];
    if build.circuit.assumed_tube {
        paragraphs.push("**This build is for an ASSUMED tube wiring. Do not connect it to a real tube.**".into());
    }
    paragraphs.extend(build.warnings().iter().map(|warning| format!("**Warning:** {}.", plain(warning))));
    paragraphs.extend(build.board.notes.iter().map(|note| plain(note)));
    paragraphs
}

/// What a signal's wire reaches, beyond any buffer.
fn far_end(signal: &str, circuit: &Circuit) -> String {
    if let Some(pins) = circuit.module.description().connector.pins_of(signal) {
        return format!("module pin {}", plain(pins));
    }
    if let Some(line) = signal.strip_prefix("glass_data").filter(|line| !line.is_empty()) {
        return format!("the data input of the tube's chain {line}");
    }
    if let Some(jumper) = signal.strip_prefix("jumper_") {
        return format!("jumper {} to ground; open is 1", jumper.to_uppercase());
    }
    if let Some(pin) = signal.strip_prefix("flash_") {
        return format!("{} of a 3.3 V SPI flash, with its /WP and /HOLD high", pin.to_uppercase());
    }
    let text = match signal {
        "glass_clock" if circuit.grid_clock == Some(GridClock::Shared) => {
            "the tube driver's clock, and the grid driver's"
        }
        "grid_clock" => "the grid driver's clock",
        "glass_latch" if circuit.grid_clock == Some(GridClock::Latch) => {
            "the tube driver's latch, and the grid driver's clock"
        }
        "hv_enable" if !circuit.signalling.hv_active.is_high() => "the high-voltage switch; low is on",
        "glass_clock" => "the tube driver's clock",
        "glass_data" => "the tube driver's data input",
        "grid_data" => "the grid driver's data input",
        "glass_latch" => "the tube driver's latch",
        "glass_blank" => "the tube driver's blanking input",
        "hv_enable" => "the high-voltage switch; high is on",
        "heartbeat" => "the monostable's trigger",
        "filament_a" | "filament_b" => "one input of the filament's H-bridge",
        "uart_rx" => "TXD of a 3.3 V serial adapter",
        "uart_tx" => "RXD of a 3.3 V serial adapter",
        "bus_dir" => "the transceiver's direction",
        "bus_oe_n" => "the transceiver's enable",
        _ => "the host",
    };
    text.into()
}

fn bus_timing(circuit: &Circuit, figures: &[PinTiming]) -> Vec<String> {
    if figures.is_empty() {
        return Vec::new();
    }
    let row = |PinTiming { name, routed_ns, limit_ns, margin_ns, .. }: &PinTiming| {
        [name.clone(), format!("{routed_ns:.1}"), limit_ns.to_string(), format!("{margin_ns:.1}")]
    };
    let about = match circuit.has_adapter {
        true => "In nanoseconds at the host board's connector, from the routed design and the buffers' worst delays.",
        false => {
            "In nanoseconds, from the routed design. The margin is for the level shifters: their skew must fit a setup \
             or hold margin, and their delays in and out together must fit a delay's."
        }
    };
    vec![
        "## Timing at the host's pins".into(),
        format!("{about} Where a margin is negative, your host must give that much more than the datasheet's least."),
        table(["Figure", "Routed", "Limit", "Margin"], figures.iter().map(row)),
    ]
}

fn probe_controls(build: &Build) -> Vec<String> {
    let buttons = build.wires.iter().filter(|wire| wire.name.starts_with("button_"));
    let buttons: Vec<_> = buttons.map(|wire| format!("`{}` on FPGA pin {}", wire.name, wire.pin)).collect();
    let buttons = if buttons.is_empty() { "none".into() } else { buttons.join(", ") };
    let serial = if build.board.serial.is_some() { "the board's own" } else { "on the pins above" };
    vec![
        "## The probe image".into(),
        "This build is the probe image. The glass pins are those of the module's own build. Leave the host \
         disconnected, since the probe's controls may share its pins."
            .into(),
        format!("- Serial port: {serial}, at {PROBE_BAUD} baud with 8 data bits and no parity.\n- Buttons: {buttons}."),
    ]
}

fn power_on(build: &Build, configuration_bits: Option<u64>) -> Vec<String> {
    let (configuration, start_up, power_up) =
        (&build.board.configuration, build.circuit.start_up, build.circuit.power_up);
    let loading = Loading::of(&build.board, configuration_bits);
    let (total, working) = match &loading {
        Some(Loading { bits, rate, worked_out, time }) => {
            let delay = configuration.delay.map(|delay| format!("a wait of {delay} and ")).unwrap_or_default();
            let sum = format!("{worked_out}, for {delay}{bits} bits at {} Mbit/s", rate.as_mhz());
            let working = if time > worked_out { format!("{time}, as its maker says. The sum is {sum}") } else { sum };
            (format!("About **{}**", *time + start_up), working)
        }
        None if configuration.rate.is_some() => {
            ("Not known without a bitstream".into(), "a time that `relight build` works out".into())
        }
        None => ("Not known".into(), "a time that is not known".into()),
    };
    let about = configuration.about.as_deref().map(|about| format!(" {}", plain(about))).unwrap_or_default();
    let is_u = build.circuit.module.series() == Series::U;
    let advice = if loading.is_some_and(|loading| loading.is_in_time_for(&build.circuit)) {
        let guess = if is_u { " Leave `assume-init` off." } else { "" };
        format!(
            "That is in time for a host that waits {HOST_WAIT}, if the board's supply rises with the host's.{guess}"
        )
    } else {
        let mend = match is_u {
            true => "Power the board first, or set `assume-init`",
            false => "One that watches the busy pin waits by itself. For one that does not, power the board first",
        };
        format!("Many hosts wait only 15 to 50 ms before they send their one initialisation. {mend}.")
    };
    vec![
        "## From power-on to ready".into(),
        format!("{total}. This is worked out, not measured. The supplies' rise comes on top."),
        format!(
            "- The FPGA loads in {working}.{about}\n\
             - The gateware is ready within {start_up} more.\n\
             - The high voltage comes on no sooner than {power_up} after loading."
        ),
        advice,
    ]
}

fn table<const COLUMNS: usize>(head: [&str; COLUMNS], rows: impl IntoIterator<Item = [String; COLUMNS]>) -> String {
    let rows: String = rows.into_iter().map(|row| format!("\n| {} |", row.join(" | "))).collect();
    format!("| {} |\n|{}{rows}", head.join(" | "), "---|".repeat(COLUMNS))
}

/// A board file's text, kept from acting as a table's rule or as HTML.
fn plain(text: &str) -> String {
    text.replace('|', "\\|").replace('<', "&lt;")
}
