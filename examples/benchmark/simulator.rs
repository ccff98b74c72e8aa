//! The simulator's own speed and memory.

use std::hint::black_box;
use std::process::{Command, ExitCode, Stdio};
use std::time::Instant;

use relight::constraints::Time;
use relight::hdl::module::{CU20029, MODULES};
use relight::hdl::{Design, Gateware, HostPort, Series};
use relight::sim::engine::Engine;
use relight::sim::{Bench, EngineKind, Session, host};
use relight::support::files;
use relight::{Error, Result};
use rust_hdl::prelude::{Block, Logic, Probe, Sim, Simulation};

use crate::{Table, scratch_folder, send};

/// Set in a copy of this program that stands in for the `relight` command.
pub const CHILD: &str = "RELIGHT_BENCHMARK_CHILD";
/// The loops take turns, and each keeps its best speed, so that a machine whose pace varies favours none.
const ROUNDS: usize = 12;
const VERILATOR_CYCLES: u64 = 1_000_000;

pub fn speeds(table: &mut Table) -> Result<()> {
    for module in MODULES {
        table.heading(format_args!("{}: the simulator", module.part_number));
        let (seconds, _) = command(&["sim", module.short_name, "--text", "Hello, world", "--engine", "native"])?;
        table.target("`sim --text`, native", format!("{seconds:.2} s"), "under 5 s", seconds < 5.0);
        engines(table, &Design::builder(module).build()?)?;
    }
    Ok(())
}

/// Every loop runs the same design from power-on. The host's pins are at rest, but for the floods.
fn engines(table: &mut Table, design: &Design) -> Result<()> {
    let with_tube = |engine, cycles| {
        speed(cycles, || Bench::new(design, engine), |mut bench| bench.wait(design.clock().duration_of(cycles)))
    };
    let bare = |mut engine: Box<dyn Engine>| {
        engine.drive(host::resting_levels(design));
        black_box(engine.run(VERILATOR_CYCLES, 0));
        Ok(())
    };
    let mut best = [0.0_f64; 7];
    for _ in 0..ROUNDS {
        let round = [
            speed(2_000, || Ok(Top(design.gateware())), |top| rust_hdl_simulation(top, design, 2_000))?,
            speed(5_000, || Ok(design.gateware()), |top| rust_hdl_loop(top, design, 5_000))?,
            with_tube(EngineKind::Native, 200_000)?,
            speed(VERILATOR_CYCLES, || EngineKind::Verilator.start(design), bare)?,
            with_tube(EngineKind::Verilator, VERILATOR_CYCLES)?,
            flood(design, EngineKind::Native)?,
            flood(design, EngineKind::Verilator)?,
        ];
        best = std::array::from_fn(|index| best[index].max(round[index]));
    }
    let [own, plain, native, bare, verilator, native_flood, verilator_flood] = best;

    for (what, speed) in [
        ("RustHDL's `Simulation`", own),
        ("RustHDL's `update_all` in a loop", plain),
        ("native, with the tube model", native),
        ("Verilator, bare", bare),
        ("Verilator, with the tube model", verilator),
        ("native, under a flood of text", native_flood),
        ("Verilator, under a flood of text", verilator_flood),
    ] {
        table.figure(&format!("{what}, cycles a second"), format!("{speed:.0}"));
    }
    let real_time = verilator / design.clock().as_hz() as f64;
    table.figure("Verilator against real time", format!("{real_time:.2}"));
    if design.module().series() != Series::Y {
        table.aim("1 or more", real_time >= 1.0);
    }
    table.target(
        "native against `Simulation`",
        format!("{:.1} times", native / own),
        "10 or more",
        native >= own * 10.0,
    );
    table.aim("30 or more", native >= own * 30.0);
    table.figure("native against that loop", format!("{:.1} times", native / plain));
    table.figure("Verilator against native", format!("{:.1} times", verilator / native));
    let share = 100.0 * verilator / bare;
    table.target("Verilator with the tube model, against bare", format!("{share:.0} %"), "70 % or more", share >= 70.0);
    table.aim("90 % or more", share >= 90.0);
    Ok(())
}

/// Cycles a second, while the host writes as fast as the module lets it.
fn flood(design: &Design, engine: EngineKind) -> Result<f64> {
    let mut session = Session::new(Bench::new(design, engine)?, HostPort::Parallel)?;
    send(&mut session, "\"Ready\"")?;
    let (before, start) = (session.bench().now(), Instant::now());
    send(&mut session, &"\"The quick brown fox.\" ".repeat(200))?;
    let simulated_s = (session.bench().now() - before).as_ps() as f64 / 1e12;
    Ok(simulated_s * design.clock().as_hz() as f64 / start.elapsed().as_secs_f64())
}

/// Cycles a second. `prepare` is not timed.
fn speed<T>(cycles: u64, prepare: impl Fn() -> Result<T>, run: impl Fn(T) -> Result<()>) -> Result<f64> {
    let prepared = prepare()?;
    let start = Instant::now();
    run(prepared)?;
    Ok(cycles as f64 / start.elapsed().as_secs_f64())
}

/// `Simulation` needs a block of a known size.
struct Top(Box<dyn Gateware>);

impl Logic for Top {
    fn update(&mut self) {}
}

impl Block for Top {
    fn connect_all(&mut self) {}

    fn update_all(&mut self) {
        self.0.update_all();
    }

    fn has_changed(&self) -> bool {
        self.0.has_changed()
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        self.0.accept(name, probe);
    }
}

fn rust_hdl_simulation(mut top: Top, design: &Design, cycles: u64) -> Result<()> {
    top.0.drive(host::resting_levels(design));
    let mut simulation = Simulation::new();
    simulation.add_testbench(move |mut testbench: Sim<Top>| {
        let mut top = testbench.init()?;
        for half in 0..2 * cycles {
            top.0.drive_clock(half % 2 == 0);
            top = testbench.wait(1, top)?;
        }
        testbench.done(top)
    });
    simulation.run(Box::new(top), u64::MAX).map_err(|error| Error::failed(format!("`Simulation` failed: {error:?}")))
}

/// The same work as `Simulation` does, but without its thread switches, whose cost differs widely between machines.
fn rust_hdl_loop(mut top: Box<dyn Gateware>, design: &Design, cycles: u64) -> Result<()> {
    top.drive(host::resting_levels(design));
    for half in 0..2 * cycles {
        top.drive_clock(half % 2 == 0);
        top.update_all();
        while top.has_changed() {
            top.update_all();
        }
    }
    Ok(())
}

pub fn memory(table: &mut Table) -> Result<()> {
    table.heading(format_args!("{}: peak memory of `sim --vcd`", CU20029.part_number));
    let folder = scratch_folder()?;
    let [script, vcd] = ["script.txt", "run.vcd"].map(|name| folder.path().join(name).display().to_string());
    let peak = |length: Time| {
        files::write(script.as_ref(), format!("\"Hello\" wait {}ns", length.as_ps() / 1000))?;
        let (_, peak) = command(&["sim", CU20029.short_name, &script, "--vcd", &vcd, "--engine", "verilator"])?;
        table.figure(&format!("{length} simulated"), format!("{peak} KiB"));
        Ok::<_, Error>(peak as f64)
    };
    let (short, long) = (peak(Time::ms(300))?, peak(Time::ms(3_000))?);
    table.target(
        "the long run against the short",
        format!("{:.2} times", long / short),
        "1.1 or less",
        long <= short * 1.1,
    );
    Ok(())
}

/// Runs `relight` in a process of its own, and gives its wall time in seconds and its peak memory in KiB.
pub fn command(arguments: &[&str]) -> Result<(f64, u64)> {
    let start = Instant::now();
    let run = |program| Command::new(program).args(arguments).env(CHILD, "1").stdout(Stdio::null()).output();
    let output =
        std::env::current_exe().and_then(run).map_err(|error| Error::failed(format!("cannot run: {error}")))?;
    let notes = String::from_utf8_lossy(&output.stderr);
    let peak = notes.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next()?.parse().ok());
    let peak = peak.filter(|_| output.status.success());
    let failure = || Error::failed(format!("`relight {}` gave no peak memory:\n{notes}", arguments.join(" ")));
    Ok((start.elapsed().as_secs_f64(), peak.ok_or_else(failure)?))
}

/// Runs this process's command line as `relight`'s, then reports what Linux knows of the process.
pub fn be_the_command() -> ExitCode {
    let status = relight::run_command(std::env::args_os());
    eprint!("{}", std::fs::read_to_string("/proc/self/status").unwrap_or_default());
    status.into()
}
