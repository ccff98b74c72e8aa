//! Which signal goes on which pin.
//!
//! Each signal has a usual place among a board's free pins, the same for every module and whatever else is built, so
//! that an adapter and the glass wiring outlast a change of settings. What has no such place takes what is left.

use relight_constraints::board::{Board, Led, Pin, Serial};
use relight_constraints::tube::Level;
use relight_hdl::{Port, Series, port};
use relight_support::{Error, Result, unknown};

use crate::circuit::{Circuit, is_button, is_data, is_data_out};
use crate::target::Move;
use crate::{Target, room};

/// By index among the free pins. Signals that share a place are never in one design, but for `grid_clock` and
/// `filament_a`.
const USUAL_PLACES: &[&[&str]] = &[
    &["d0", "sio"],
    &["d1"],
    &["d2"],
    &["d3"],
    &["d4"],
    &["d5"],
    &["d6"],
    &["d7"],
    &["glass_clock"],
    &["glass_data"],
    &["glass_latch"],
    &["glass_blank"],
    &["hv_enable"],
    &["heartbeat"],
    &["grid_data"],
    &["grid_clock", "filament_a"],
    &["filament_b"],
    &["wr_n", "rw", "stb"],
    &["cs_n", "e", "sck"],
    &["sin", "rs"],
    &["busy", "pbusy", "bus_dir"],
    &["sbusy", "bus_oe_n"],
    &["reset_n"],
];

/// The usual places that a tube may leave unused, and those that no T module uses.
const OPTIONAL_GLASS_PLACES: [usize; 3] = [16, 15, 14];
const SPARE_T_PLACES: [usize; 2] = [22, 21];

/// Inputs that rest high, so that a loose wire does nothing.
const PULLED_UP: &[&str] = &["wr_n", "cs_n", "sin", "sck", "stb", "reset_n", "flash_miso", "uart_rx"];
const IO_STANDARD: &str = "LVCMOS33";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    In,
    Out,
    Both,
}

/// One port of the board's top level, on its pin.
#[derive(Clone, Debug)]
pub struct Wire {
    pub name: String,
    pub direction: Direction,
    pub pin: Pin,
    /// The header position. None for a pin that is wired on the board.
    pub header: Option<String>,
    /// The FPGA's own weak resistor.
    pub pull: Option<Level>,
    pub io_standard: &'static str,
}

/// A signal that needs a pin.
struct Signal {
    name: String,
    direction: Direction,
    pull: Option<Level>,
}

impl Signal {
    fn new(name: impl Into<String>, direction: Direction) -> Self {
        let name = name.into();
        let pulled_up = PULLED_UP.contains(&name.as_str()) || name.starts_with("jumper_");
        Self { name, direction, pull: pulled_up.then_some(Level::High) }
    }

    fn on(self, pin: &Pin, header: Option<String>) -> Wire {
        let Self { name, direction, pull } = self;
        Wire { name, direction, pin: pin.clone(), header, pull, io_standard: IO_STANDARD }
    }
}

/// The clock first, then the board's own pins, then the header's, and last any buttons.
pub fn assign(circuit: &Circuit, target: &Target) -> Result<Vec<Wire>> {
    let board = &target.board;
    let mut wires = vec![Signal::new("clock", Direction::In).on(&board.clock_pin, None)];
    let uses_own_serial = circuit.ports.contains(&port::UART_TX) && own_serial(circuit, board).is_some();
    for pin in board.hold_high.iter().chain(board.select_of_shared_flash().filter(|_| uses_own_serial)) {
        wires.push(Signal::new(format!("high_{pin}").to_lowercase(), Direction::Out).on(pin, None));
    }

    let (mut wanted, mut movable) = (Vec::new(), Vec::new());
    for &port in circuit.ports {
        let signals = signals_of(port, circuit);
        match home_of(port, circuit, board) {
            Home::Board(pin) => wires.extend(signals.into_iter().map(|signal| signal.on(pin, None))),
            Home::Header => {
                movable.extend(signals.iter().map(|signal| signal.name.clone()));
                wanted.extend(signals.into_iter().filter(|_| !circuit.unwired.contains(&port)));
            }
            Home::Led(led) => {
                let io_standard = led.io_standard.unwrap_or(IO_STANDARD);
                wires.extend(signals.into_iter().map(|signal| Wire { io_standard, ..signal.on(&led.pin, None) }));
            }
            Home::Elsewhere => {}
        }
    }
    check_moves(circuit, target, movable)?;
    let moves = match &target.adapter {
        Some(adapter) => &adapter.positions(wanted.iter().map(|signal| signal.name.as_str()), &target.moves, board)?,
        None => &target.moves,
    };
    if wanted.len() > board.header.len() {
        return Err(too_many(circuit, &wanted, board));
    }

    let mut placed: Vec<_> = place(&wanted, moves, board, circuit.module.series())?.into_iter().zip(wanted).collect();
    placed.sort_by_key(|(index, _)| *index);
    for (index, signal) in placed {
        let free = &board.header[index];
        wires.push(signal.on(&free.pin, Some(free.label())));
    }
    // A host board would hold the buttons' pins.
    if circuit.is_probe && !circuit.has_adapter {
        wires.extend(buttons(board, &wires));
    }
    Ok(wires)
}

/// Refuses a move of a signal that is not `movable`. One project serves both the module and the probe image.
fn check_moves(circuit: &Circuit, target: &Target, mut movable: Vec<String>) -> Result<()> {
    if circuit.is_probe {
        let flash = ["flash_cs_n", "flash_sck", "flash_mosi", "flash_miso"];
        movable.extend(USUAL_PLACES.concat().into_iter().chain(flash).map(str::to_owned));
        movable.extend(port::GLASS_DATA_LINES.map(|line| line.name.to_owned()));
        movable.extend(circuit.jumper_signals());
    } else if own_serial(circuit, &target.board).is_none() {
        movable.extend([port::UART_RX.name.into(), port::UART_TX.name.into()]);
    }
    let Some(stray) = target.moves.iter().find(|chosen| !movable.contains(&chosen.signal)) else { return Ok(()) };
    let what = format!("{} header signal", circuit.module.part_number);
    Err(unknown(&what, &stray.signal, movable.iter().map(String::as_str)).at(&stray.place))
}

/// Whether it goes to the tube, its supplies or their guard.
pub fn is_glass(signal: &str) -> bool {
    ["glass_", "grid_", "filament_", "hv_", "heartbeat"].iter().any(|start| signal.starts_with(start))
}

/// A button gives way to a signal that is on its pin.
fn buttons(board: &Board, taken: &[Wire]) -> Vec<Wire> {
    let Some(buttons) = &board.buttons else { return Vec::new() };
    let released = if buttons.pressed.is_high() { Level::Low } else { Level::High };
    let wire = |(port, pin): (Port, &Option<Pin>)| {
        let pin = pin.as_ref().filter(|pin| taken.iter().all(|wire| wire.pin != **pin))?;
        let io_standard = buttons.io_standard.unwrap_or(IO_STANDARD);
        Some(Wire { pull: Some(released), io_standard, ..Signal::new(port.name, Direction::In).on(pin, None) })
    };
    let all = [(port::BUTTON_J, &buttons.j), (port::BUTTON_K, &buttons.k), (port::BUTTON_BACK, &buttons.back)];
    all.into_iter().filter_map(wire).collect()
}

fn signals_of(port: Port, circuit: &Circuit) -> Vec<Signal> {
    if port == port::JUMPERS {
        return circuit.jumper_signals().into_iter().map(|name| Signal::new(name, Direction::In)).collect();
    }
    let direction = match port.is_input() {
        true if is_data(port) && circuit.drives_bus() => Direction::Both,
        true => Direction::In,
        false => Direction::Out,
    };
    vec![Signal::new(port.name, direction)]
}

enum Home<'a> {
    /// Wired on the board.
    Board(&'a Pin),
    Led(&'a Led),
    Header,
    /// No pin of its own, or a button's.
    Elsewhere,
}

/// The board's serial port, unless it is on the wires of a flash that `circuit` uses.
pub fn own_serial<'a>(circuit: &Circuit, board: &'a Board) -> Option<&'a Serial> {
    let is_taken = circuit.ports.contains(&port::FLASH_CS_N) && board.select_of_shared_flash().is_some();
    board.serial.as_ref().filter(|_| !is_taken)
}

/// How many of `board`'s free pins `circuit` takes.
pub fn header_pins_needed(circuit: &Circuit, board: &Board) -> usize {
    let on_header = |port: &&Port| matches!(home_of(**port, circuit, board), Home::Header);
    let wired = circuit.ports.iter().filter(on_header).filter(|port| !circuit.unwired.contains(port));
    wired.map(|&port| signals_of(port, circuit).len()).sum()
}

fn home_of<'a>(port: Port, circuit: &Circuit, board: &'a Board) -> Home<'a> {
    match (port, &board.flash.pins, own_serial(circuit, board)) {
        (port::FLASH_CS_N, Some(flash), _) => Home::Board(&flash.cs_n),
        (port::FLASH_SCK, Some(flash), _) => flash.sck.as_ref().map_or(Home::Elsewhere, Home::Board),
        (port::FLASH_MOSI, Some(flash), _) => Home::Board(&flash.mosi),
        (port::FLASH_MISO, Some(flash), _) => Home::Board(&flash.miso),
        (port::UART_RX, _, Some(serial)) => Home::Board(&serial.rx),
        (port::UART_TX, _, Some(serial)) => Home::Board(&serial.tx),
        (port::LED, ..) => board.led.as_ref().map_or(Home::Elsewhere, Home::Led),
        (port::IDLE | port::STATE, ..) => Home::Elsewhere,
        _ if is_data_out(port) || is_button(port) => Home::Elsewhere,
        _ => Home::Header,
    }
}

/// Each signal's index among the free pins. There must be enough.
fn place(signals: &[Signal], moves: &[Move], board: &Board, series: Series) -> Result<Vec<usize>> {
    let free = &board.header;
    let chosen = |signal: &Signal| moves.iter().find(|chosen| chosen.signal == signal.name);
    let has_grid_clock = signals.iter().any(|signal| signal.name == port::GRID_CLOCK.name);
    let has_no_usual_place = |name: &str| {
        port::GLASS_DATA_LINES[1..].iter().any(|line| line.name == name)
            || has_grid_clock && name == port::FILAMENT_A.name
    };
    let mut places: Vec<Option<usize>> = Vec::new();
    for signal in signals {
        let usual = USUAL_PLACES.iter().take(free.len()).position(|names| names.contains(&signal.name.as_str()));
        let usual = usual.filter(|_| !has_no_usual_place(&signal.name));
        let place = chosen(signal).map(|chosen| chosen.find_on(board)).transpose()?.or(usual);
        // Nothing is moved aside unasked: it might be `hv_enable`.
        if let Some((other, _)) = signals.iter().zip(&places).find(|(_, taken)| place.is_some() && **taken == place) {
            let clash = chosen(signal).map(|chosen| (chosen, other)).or(chosen(other).map(|chosen| (chosen, signal)));
            let (Move { pin, place, .. }, holder) = clash.expect("usual places do not clash");
            let message = format!("`{0}` is on {pin} too; give `{0}` another pin, or choose a free one", holder.name);
            return Err(Error::input(message).at(place));
        }
        places.push(place);
    }

    for index in (0..signals.len()).filter(|&index| has_no_usual_place(&signals[index].name)) {
        let (name, board_name) = (&signals[index].name, &board.name);
        let spare = spare_glass_places(board, series).into_iter().find(|spare| !places.contains(&Some(*spare)));
        let refuse =
            || Error::input(format!("the {board_name} has no usual pin left for `{name}`; give it one in [pins]"));
        places[index] = Some(places[index].or(spare).ok_or_else(refuse)?);
    }

    // Pins that are nobody's usual place go first.
    let order = (USUAL_PLACES.len()..free.len()).chain((0..USUAL_PLACES.len().min(free.len())).rev());
    let mut left = order.filter(|index| !places.contains(&Some(*index)));
    Ok(places.iter().map(|place| place.or_else(|| left.next()).expect("there are enough pins")).collect())
}

/// For glass signals with no usual place. No host's signal is ever on these, so the probe image gets the same pins.
fn spare_glass_places(board: &Board, series: Series) -> Vec<usize> {
    let of_host = SPARE_T_PLACES.into_iter().filter(|_| series == Series::T);
    let all = (USUAL_PLACES.len()..board.header.len()).chain(OPTIONAL_GLASS_PLACES).chain(of_host);
    let mut places: Vec<_> = all.filter(|&index| index < board.header.len()).collect();
    places.sort_by_key(|&index| board.configuration.pins.contains(&board.header[index].pin));
    places
}

fn too_many(circuit: &Circuit, signals: &[Signal], board: &Board) -> Error {
    let optional = [
        ("jumper_", "real jumpers (jumpers=pins)"),
        ("filament_", "the filament"),
        ("grid_data", "the grid chain"),
        ("grid_clock", "its clock"),
        ("sck", "the synchronous port"),
        ("flash_", "an outside flash"),
    ];
    let share = |(start, purpose): (&str, &str)| {
        let count = signals.iter().filter(|signal| signal.name.starts_with(start)).count();
        (count > 0).then(|| format!(", {count} for {purpose}"))
    };
    let shares: String = optional.into_iter().filter_map(share).collect();
    let (part, needed, free) = (circuit.module.part_number, signals.len(), board.header.len());
    let mend = if shares.is_empty() { "use" } else { "leave something out, or use" };
    Error::input(format!(
        "this {part} needs {needed} pins{shares}, and the {} has {free}; {mend} {}",
        board.name,
        room::boards_for(circuit, None).unwrap_or_else(|| "a board with more".into())
    ))
}
