//! How long each command keeps a module busy, from the trailing edge of its strobe. Each figure is the worst of many
//! moments against the core clock and the scan.

use relight::Result;
use relight::constraints::Time;
use relight::hdl::module::{CU205, CU20027, CU20029, CU24043, CU40025};
use relight::hdl::{Bus, Design, Module, Port, port};
use relight::sim::Bench;
use relight::sim::host::{BusCycles, Waveform, WriteTiming};

use crate::{Table, send, session};

const MOMENTS: u64 = 200;
/// Shares no factor with a clock period or a slot.
const BETWEEN_MOMENTS: Time = Time::ps(7_001_003);

/// A name, a script to run first, and each byte with the datasheet's time for it in microseconds.
type Command = (&'static str, &'static str, &'static [(u8, u64)]);

const CU205_COMMANDS: &[Command] = &[
    ("character", "0D", &[(b'A', 200)]),
    ("character, scrolling", "13 1B 48 13 41", &[(b'A', 600)]),
    ("HT", "0D", &[(0x09, 200)]),
    ("HT, scrolling", "13 1B 48 13", &[(0x09, 600)]),
    ("BS, FF, CR", "", &[(0x08, 200), (0x0C, 200), (0x0D, 200)]),
    ("LF", "", &[(0x0A, 200)]),
    ("CLR", "", &[(0x0E, 500)]),
    ("DC1 to DC3", "", &[(0x13, 200), (0x12, 200), (0x11, 200)]),
    ("DC4 to DC7", "", &[(0x14, 200), (0x15, 200), (0x16, 200), (0x17, 200)]),
    ("CT0, CT1", "", &[(0x18, 200), (0x19, 200)]),
    ("ESC C", "", &[(0x1B, 200), (b'C', 200), (b'A', 200), (1, 200), (2, 200), (3, 200), (4, 200), (5, 200)]),
    ("ESC H", "", &[(0x1B, 200), (b'H', 200), (0x13, 200)]),
    ("ESC L", "", &[(0x1B, 200), (b'L', 200), (0x40, 200)]),
    ("ESC S", "", &[(0x1B, 200), (b'S', 200)]),
    ("ESC T", "", &[(0x1B, 200), (b'T', 200), (0x10, 200)]),
    ("ESC I", "", &[(0x1B, 200), (b'I', 1200)]),
];

const CU20029_COMMANDS: &[Command] = &[
    ("character", "0C", &[(b'A', 7)]),
    ("character, scrolling up", "12 1B 48 27", &[(b'A', 20)]),
    ("character, scrolling left", "13 1B 48 27 41", &[(b'A', 20)]),
    ("HT", "0C", &[(0x09, 6)]),
    ("HT, scrolling up", "12 1B 48 27", &[(0x09, 20)]),
    ("HT, scrolling left", "13 1B 48 27 41", &[(0x09, 20)]),
    ("BS, FF, CR", "", &[(0x08, 6), (0x0C, 6), (0x0D, 6)]),
    ("LF", "0C", &[(0x0A, 6)]),
    ("LF, scrolling", "12 1B 48 14", &[(0x0A, 20)]),
    ("CLR, Cancel", "", &[(0x0E, 65), (0x0F, 65)]),
    ("DC1 to DC3", "", &[(0x13, 6), (0x12, 6), (0x11, 6)]),
    ("DC4 to DC7", "", &[(0x14, 6), (0x15, 6), (0x16, 6), (0x17, 6)]),
    ("fonts, euro", "", &[(0x18, 6), (0x19, 6), (0x1A, 6)]),
    ("ESC C", "", &[(0x1B, 6), (b'C', 4), (b'A', 6), (1, 6), (2, 6), (3, 6), (4, 6), (5, 15)]),
    ("ESC H", "", &[(0x1B, 6), (b'H', 4), (0x27, 4)]),
    ("ESC L", "", &[(0x1B, 6), (b'L', 4), (0x40, 4)]),
    ("ESC S", "", &[(0x1B, 6), (b'S', 6)]),
    ("ESC T", "", &[(0x1B, 6), (b'T', 4), (0x10, 6)]),
    ("ESC I", "", &[(0x1B, 6), (b'I', 40)]),
];

pub fn run(table: &mut Table) -> Result<()> {
    t_series(table, &CU205, CU205_COMMANDS, 10)?;
    t_series(table, &CU20029, CU20029_COMMANDS, 2)?;
    u_series(table)?;
    [&CU24043, &CU20027].into_iter().try_for_each(|module| y_series(table, module))
}

/// Each byte may take the datasheet's time divided by `parts`.
fn t_series(table: &mut Table, module: &'static Module, commands: &[Command], parts: u64) -> Result<()> {
    table.heading(format_args!("{}: BUSY, for the byte of each command that is nearest its limit", module.part_number));
    for &(name, before, bytes) in commands {
        let writes: Vec<_> = bytes.iter().map(|&(byte, _)| WriteTiming::T.write(byte)).collect();
        let times = worst_times(module, before, &writes, port::WR_N, (port::BUSY, false))?;
        let pairs = times.into_iter().zip(bytes.iter().map(|&(_, datasheet)| Time::us(datasheet)));
        let (time, datasheet) =
            pairs.max_by(|a, b| a.0.ratio(a.1).total_cmp(&b.0.ratio(b.1))).expect("there are bytes");
        table.target(name, time, format_args!("1/{parts} of {datasheet}"), time <= datasheet / parts);
        if name.starts_with("CLR") {
            aim_for_a_clear(table, module, time)?;
        }
    }
    Ok(())
}

fn u_series(table: &mut Table) -> Result<()> {
    table.heading(format_args!("{}: time until `idle`", CU40025.part_number));
    let cycle = Time::ns(666);
    for (name, before, rs, byte, limit) in [
        ("Display Clear", "", false, 0x01, Time::us(18)),
        ("Cursor Home", "", false, 0x02, cycle),
        ("Entry Mode Set", "", false, 0x07, cycle),
        // Switching the display itself also waits for the high voltage, which no host sees.
        ("Display On/Off", "", false, 0x0B, cycle),
        ("Cursor Shift", "", false, 0x14, cycle),
        ("Display Shift", "", false, 0x18, cycle),
        ("Function Set", "", false, 0x38, cycle),
        ("brightness", "cmd 38", true, 0x01, cycle),
        ("Set CG RAM Address", "", false, 0x48, cycle),
        ("Set DD RAM Address", "", false, 0xC5, cycle),
        ("write to CG RAM", "cmd 48", true, 0x15, cycle),
        ("write to DD RAM, with a shift", "cmd 07", true, b'A', cycle),
    ] {
        let write = BusCycles(Bus::M68).write(rs, byte);
        let time = worst_times(&CU40025, before, &[write], port::E, (port::IDLE, true))?[0];
        table.target(name, time, format_args!("{limit} or less"), time <= limit);
        if name == "Display Clear" {
            aim_for_a_clear(table, &CU40025, time)?;
        }
    }
    Ok(())
}

fn y_series(table: &mut Table, module: &'static Module) -> Result<()> {
    table.heading(format_args!("{}: PBUSY", module.part_number));
    let time = |before: &str, byte| {
        worst_times(module, before, &[WriteTiming::Y.write(byte)], port::WR_N, (port::PBUSY, false))
            .map(|times| times[0])
    };
    let ram_glyphs = |first: u8| {
        let glyphs = "05 01 02 03 04 05 ".repeat(16);
        format!("1F 28 67 40 02 02 1B 25 01 1B 26 01 {first:02X} {:02X} {glyphs}", first + 15)
    };
    for (name, before) in [
        ("character", ""),
        ("character, 1x2", "1F 28 67 40 01 02"),
        ("character, 2x2", "1F 28 67 40 02 02"),
        ("character, 2x2 in the alternative font", "1F 28 67 40 02 02 1F 28 67 06 01"),
        ("character, 2x2, the last of 16 RAM glyphs", &ram_glyphs(b'A' - 15)),
        ("character, 2x2, none of 16 RAM glyphs", &ram_glyphs(b'a')),
    ] {
        let time = time(before, b'A')?;
        table.target(name, time, "5 us or less", time <= Time::us(5));
    }
    let corner = format!("1F 24 {:02X} 00 {:02X} 00", module.geometry.columns - 1, module.geometry.rows - 1);
    table.figure("character, scrolling up", time(&format!("1F 02 {corner}"), b'A')?);
    table.figure("character, scrolling left", time(&format!("1F 03 {corner} 41"), b'A')?);
    let clear = time("", 0x0C)?;
    table.figure("Display Clear", clear);
    aim_for_a_clear(table, module, clear)
}

/// The memory needs one cycle for each cell.
fn aim_for_a_clear(table: &Table, module: &'static Module, time: Time) -> Result<()> {
    let (cycles, cells) = (Design::builder(module).build()?.clock().cycles_at_least(time), module.geometry.cells());
    table.aim(format_args!("the {cells} cycles that the memory needs; it takes {cycles}"), cycles <= cells as u64);
    Ok(())
}

/// For each of `writes`, the longest time from the last edge of `strobe` until the pin `done` is back at its level.
fn worst_times(
    module: &'static Module,
    before: &str,
    writes: &[Waveform],
    strobe: Port,
    done: (Port, bool),
) -> Result<Vec<Time>> {
    let mut session = session(module, "")?;
    session.bench().snap()?;
    let mut worst = vec![Time::ZERO; writes.len()];
    for _ in 0..MOMENTS {
        send(&mut session, before)?;
        let bench = session.bench();
        for (write, worst) in writes.iter().zip(&mut worst) {
            bench.wait_for(port::IDLE, true)?;
            bench.wait(BETWEEN_MOMENTS)?;
            *worst = busy_time(bench, write, strobe, done)?.max(*worst);
        }
    }
    session.finish()?.check().map(|()| worst)
}

fn busy_time(bench: &mut Bench, write: &Waveform, strobe: Port, (pin, level): (Port, bool)) -> Result<Time> {
    let start = bench.now();
    let last = write.changes().iter().rposition(|change| change.port == strobe).expect("a write has a strobe");
    for change in &write.changes()[..=last] {
        bench.run_until(start + change.at, 0)?;
        bench.set(change.port, change.value)?;
    }
    let edge = bench.now();
    if bench.pins().is_high(pin) == level {
        return Err(relight::Error::failed(format!("`{}` did not change at the strobe", pin.name)));
    }
    bench.wait_for(pin, level)?;
    Ok(bench.now() - edge)
}
