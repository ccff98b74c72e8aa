//! The Y series' command set, as a table that the parser searches.
//!
//! A node is a run of rules, tried in order; its last takes any byte. Ranges are checked here, so a command whose
//! parameter is out of range walks to its end through nodes that do nothing. Each operating mode has its own root.

use crate::prelude::*;
use std::collections::HashMap;
use std::ops::RangeInclusive;

use relight_constraints::Geometry;

/// What one byte does. The byte itself is the parameter, with up to three that were kept before it.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub enum YOp {
    /// Nearly every cycle's. A `match` names it first, which spares Verilator the other comparisons.
    Nothing,
    /// Try the same byte at the next node.
    Again,
    Keep,
    Print,
    Back,
    Tab,
    LineFeed,
    Home,
    Clear,
    Return,
    SetCursor,
    InsertCharacter,
    DeleteCharacter,
    InsertLine,
    DeleteLine,
    LineEnd,
    Initialise,
    Reset,
    CursorStyle,
    CharacterBlink,
    Underline,
    BlinkSpeed,
    NationalSet,
    CodePage,
    Descenders,
    Smoothing,
    Magnify,
    Grey,
    Brightness,
    ScrollSpeed,
    Wait,
    DisplayBlink,
    StopBlink,
    ScreenSaver,
    UseRamGlyphs,
    DefineFrom,
    DefineTo,
    GlyphBegin,
    GlyphPart,
    GlyphEnd,
    DeleteGlyph,
    FontBegin,
    FontByte,
    EnterSerialOut,
    LeaveSerialOut,
    ReplyVersion,
    ReplyType,
    ReplyGlyph,
    ReplySum,
    ShowVersion,
    ShowSum,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Rule {
    pub low: Bits<8>,
    pub high: Bits<8>,
    pub op: YOp,
    pub node: Bits<8>,
}

type Line = (RangeInclusive<u8>, YOp, &'static str);

const ANY: RangeInclusive<u8> = 0x00..=0xFF;
const PRINTABLE: RangeInclusive<u8> = 0x20..=0xFF;

// The roots. `DIRECT` is at address 0.
const DIRECT: &str = "direct";
const SET_UP: &str = "set-up";
const OUT: &str = "serial out";

/// A byte that only leads on.
fn on(byte: u8, node: &'static str) -> Line {
    (byte..=byte, YOp::Nothing, node)
}

/// A byte that ends a command of direct mode.
fn does(bytes: RangeInclusive<u8>, op: YOp) -> Line {
    (bytes, op, DIRECT)
}

fn keep(bytes: RangeInclusive<u8>, node: &'static str) -> Line {
    (bytes, YOp::Keep, node)
}

/// Any other byte, after which `count` more belong to the command.
fn skip(count: usize) -> Line {
    (ANY, YOp::Nothing, [DIRECT, "1 more", "2 more", "3 more"][count])
}

fn again(node: &'static str) -> Line {
    (ANY, YOp::Again, node)
}

/// The parser enters a fork at its second rule if the decoder says that the command is over.
fn fork(usual: &'static str, over: &'static str) -> Vec<Line> {
    vec![again(usual), again(over)]
}

#[rustfmt::skip]
fn direct_mode(geometry: Geometry) -> Vec<(&'static str, Vec<Line>)> {
    use YOp::*;
    let (last_column, last_row) = (geometry.columns as u8 - 1, geometry.rows as u8 - 1);
    // A screen of one row has no room for a tall character.
    let tallest = (geometry.rows as u8).min(2);
    vec![
        (DIRECT, vec![
            does(PRINTABLE, Print), on(0x1B, "ESC"), on(0x1F, "US"), does(0x08..=0x08, Back), does(0x09..=0x09, Tab),
            does(0x0A..=0x0A, LineFeed), does(0x0B..=0x0B, Home), does(0x0C..=0x0C, Clear), does(0x0D..=0x0D, Return),
            does(0x13..=0x16, CursorStyle), skip(0),
        ]),
        ("1 more", vec![skip(0)]),
        ("2 more", vec![skip(1)]),
        ("3 more", vec![skip(2)]),

        // The two write modes, ESC E and ESC S, end like an unknown byte: the display never flickers.
        ("ESC", vec![
            on(0x25, "RAM font"), on(0x26, "define"), on(0x3F, "delete"), does(0x40..=0x40, Initialise),
            does(0x41..=0x42, CharacterBlink), on(0x52, "national set"), on(0x54, "blink speed"),
            does(0x55..=0x55, Underline), does(0x57..=0x57, Underline), on(0x58, "ESC X"), on(0x74, "code page"),
            skip(0),
        ]),
        ("RAM font", vec![does(0x00..=0x01, UseRamGlyphs), does(0x30..=0x31, UseRamGlyphs), skip(0)]),
        ("define", vec![on(0x01, "c1"), skip(0)]),
        ("c1", vec![(PRINTABLE, DefineFrom, "c2"), skip(0)]),
        ("c2", vec![(ANY, DefineTo, "next glyph")]),
        ("next glyph", fork("x", DIRECT)),
        ("x", vec![(0x05..=0x05, GlyphBegin, "d1"), skip(0)]),
        ("d1", vec![(ANY, GlyphPart, "d2")]),
        ("d2", vec![(ANY, GlyphPart, "d3")]),
        ("d3", vec![(ANY, GlyphPart, "d4")]),
        ("d4", vec![(ANY, GlyphPart, "d5")]),
        ("d5", vec![(ANY, GlyphEnd, "next glyph")]),
        ("delete", vec![on(0x01, "delete code"), skip(1)]),
        ("delete code", vec![does(PRINTABLE, DeleteGlyph), skip(0)]),
        ("national set", vec![does(0x00..=0x0D, NationalSet), skip(0)]),
        ("blink speed", vec![does(ANY, BlinkSpeed)]),
        ("ESC X", vec![
            does(0xF3..=0xF3, InsertCharacter), does(0xF4..=0xF4, DeleteCharacter), does(0xF5..=0xF5, InsertLine),
            does(0xF6..=0xF6, DeleteLine), does(0xFF..=0xFF, Reset), skip(0),
        ]),
        ("code page", vec![does(0x00..=0x05, CodePage), does(0x10..=0x13, CodePage), does(0xFF..=0xFF, CodePage), skip(0)]),

        ("US", vec![
            on(0x24, "cursor x"), on(0x28, "US ("), does(0x01..=0x03, LineEnd), on(0x58, "brightness"),
            on(0x73, "scroll speed"), skip(0),
        ]),
        ("cursor x", vec![keep(0..=last_column, "cursor x high"), skip(3)]),
        ("cursor x high", vec![on(0x00, "cursor y"), skip(2)]),
        ("cursor y", vec![keep(0..=last_row, "cursor y high"), skip(1)]),
        ("cursor y high", vec![does(0x00..=0x00, SetCursor), skip(0)]),
        ("brightness", vec![does(0x01..=0x08, Brightness), does(0x31..=0x38, Brightness), skip(0)]),
        ("scroll speed", vec![does(0x00..=0x1F, ScrollSpeed), skip(0)]),
        ("US (", vec![on(0x67, "US ( g"), on(0x61, "US ( a"), on(0x65, "US ( e"), skip(0)]),

        ("US ( a", vec![on(0x01, "wait"), on(0x11, "blink p"), on(0x40, "saver"), skip(0)]),
        ("wait", vec![does(ANY, Wait)]),
        // With p = 0 and c = 0 the times may be anything.
        ("blink p", vec![keep(0x00..=0x00, "still t1"), keep(0x01..=0x01, "blink t1"), skip(3)]),
        ("blink t1", vec![keep(0x01..=0xFF, "blink t2"), skip(2)]),
        ("blink t2", vec![keep(0x01..=0xFF, "blink c"), skip(1)]),
        ("blink c", vec![does(ANY, DisplayBlink)]),
        ("still t1", vec![keep(0x01..=0xFF, "still t2"), (ANY, Nothing, "stop t2")]),
        ("still t2", vec![keep(0x01..=0xFF, "still c"), (ANY, Nothing, "stop c")]),
        ("still c", vec![does(0x00..=0x00, StopBlink), does(ANY, DisplayBlink)]),
        ("stop t2", vec![(ANY, Nothing, "stop c")]),
        ("stop c", vec![does(0x00..=0x00, StopBlink), skip(0)]),
        ("saver", vec![does(0x00..=0x03, ScreenSaver), does(0x30..=0x33, ScreenSaver), skip(0)]),

        ("US ( e", vec![on(0x01, "set-up I"), on(0x83, "out I"), skip(0)]),
        ("set-up I", vec![on(b'I', "set-up N"), skip(1)]),
        ("set-up N", vec![(b'N'..=b'N', Clear, SET_UP), skip(0)]),
        ("out I", vec![on(b'I', "out N"), skip(1)]),
        ("out N", vec![(b'N'..=b'N', EnterSerialOut, "out, if asynchronous"), skip(0)]),
        ("out, if asynchronous", fork(OUT, DIRECT)),

        ("US ( g", vec![on(0x50, "grey"), on(0x40, "magnify x"), on(0x04, "5x8"), on(0x06, "smooth"), skip(0)]),
        ("5x8", vec![does(0x80..=0x81, Descenders), skip(0)]),
        ("smooth", vec![does(0x00..=0x01, Smoothing), skip(0)]),
        ("magnify x", vec![keep(0x01..=0x01, "1 by y"), keep(0x02..=0x02, "2 by y"), skip(1)]),
        ("1 by y", vec![does(0x01..=tallest, Magnify), skip(0)]),
        ("2 by y", vec![does(0x02..=tallest, Magnify), skip(0)]),
        ("grey", vec![keep(0x01..=0x08, "grey d2"), keep(0x31..=0x38, "grey d2"), skip(2)]),
        ("grey d2", vec![(ANY, Nothing, "grey d3")]),
        ("grey d3", vec![does(ANY, Grey)]),
    ]
}

/// In these two modes a byte that breaks a sequence is tried again at the root, where 1Fh starts a new one.
#[rustfmt::skip]
fn other_modes() -> Vec<(&'static str, Vec<Line>)> {
    use YOp::*;
    vec![
        (SET_UP, vec![on(0x1F, "set-up US"), (ANY, Nothing, SET_UP)]),
        ("set-up US", vec![on(0x28, "set-up US ("), again(SET_UP)]),
        ("set-up US (", vec![on(0x65, "set-up US ( e"), again(SET_UP)]),
        ("set-up US ( e", vec![on(0x02, "set-up O"), (0x14..=0x14, FontBegin, "font"), on(0x41, "show"), again(SET_UP)]),
        ("set-up O", vec![on(b'O', "set-up U"), again(SET_UP)]),
        ("set-up U", vec![on(b'U', "set-up T"), again(SET_UP)]),
        ("set-up T", vec![does(b'T'..=b'T', Reset), again(SET_UP)]),
        ("font", vec![(ANY, FontByte, "more font")]),
        ("more font", fork("font", SET_UP)),
        ("show", vec![
            (0x02..=0x02, ShowVersion, SET_UP), (0x20..=0x21, ShowSum, SET_UP), (0x30..=0x30, ShowSum, SET_UP),
            again(SET_UP),
        ]),

        (OUT, vec![on(0x1F, "out US"), (ANY, Nothing, OUT)]),
        ("out US", vec![on(0x28, "out US ("), again(OUT)]),
        ("out US (", vec![on(0x65, "out US ( e"), again(OUT)]),
        ("out US ( e", vec![on(0x40, "read"), on(0x84, "out O"), again(OUT)]),
        ("out O", vec![on(b'O', "out U"), again(OUT)]),
        ("out U", vec![on(b'U', "out T"), again(OUT)]),
        ("out T", vec![does(b'T'..=b'T', LeaveSerialOut), again(OUT)]),
        ("read", vec![
            (0x02..=0x02, ReplyVersion, OUT), on(0x20, "sum b"), (0x30..=0x30, ReplyType, OUT), on(0x80, "read code"),
            again(OUT),
        ]),
        ("read code", vec![(PRINTABLE, ReplyGlyph, OUT), again(OUT)]),
        ("sum b", vec![keep(ANY, "sum c")]),
        ("sum c", vec![keep(ANY, "sum d")]),
        ("sum d", vec![keep(ANY, "sum e")]),
        ("sum e", vec![(ANY, ReplySum, OUT)]),
    ]
}

/// The parser's ROM.
pub fn rules(geometry: Geometry) -> Vec<Rule> {
    let nodes = [direct_mode(geometry), other_modes()].concat();
    let mut addresses = HashMap::new();
    let mut address = 0;
    for (name, lines) in &nodes {
        assert_eq!(lines.last().map(|line| &line.0), Some(&ANY), "the search must end in `{name}`");
        assert_eq!(addresses.insert(*name, address), None, "two nodes are named `{name}`");
        address += lines.len();
    }
    let rule = |(bytes, op, node): &Line| Rule {
        low: bytes.start().to_bits(),
        high: bytes.end().to_bits(),
        op: *op,
        node: addresses[node].to_bits(),
    };
    nodes.iter().flat_map(|(_, lines)| lines).map(rule).collect()
}
