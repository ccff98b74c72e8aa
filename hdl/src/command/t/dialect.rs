//! The T series' command bytes.

use relight_constraints::Geometry;
use relight_constraints::module::{Control, CursorShape, Dialect};

use crate::prelude::*;

/// What one byte does.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub enum Op {
    Ignore,
    Print,
    Back,
    Tab,
    LineFeed,
    Home,
    Return,
    Clear,
    Dc1,
    Dc2,
    Dc3,
    CursorOff,
    CursorBlock,
    International,
    Katakana,
    Euro,
    Escape,
    Initialise,
    // A command that takes parameters, then what its parameter does.
    Define,
    GlyphCode,
    GlyphPattern,
    Position,
    SetPosition,
    Luminance,
    SetLuminance,
    Blink,
    SetBlink,
    // What only some modules have. The rest ignore these, so that they cost no logic.
    ClearRow,
    CursorUnderline,
    CursorBlinkingUnderline,
}

/// The bytes that may follow ESC. ESC S asks for flickerless writing, which is the only kind here.
const ESCAPES: &[(u8, Op)] = &[
    (b'C', Op::Define),
    (b'H', Op::Position),
    (b'I', Op::Initialise),
    (b'L', Op::Luminance),
    (b'S', Op::Ignore),
    (b'T', Op::Blink),
];

/// All that is looked up for a byte, in the 16 bits of one block RAM's word.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Meaning {
    /// What a control code does, or what any other byte does after ESC.
    pub op: Op,
    pub is_control: Bit,
    /// The cell that it names after ESC H.
    pub column: Bits<6>,
    pub row: Bits<3>,
    pub names_cell: Bit,
}

impl Meaning {
    pub(super) fn of(geometry: Geometry, dialect: &Dialect, byte: u8) -> Self {
        let is_control = usize::from(byte) < dialect.controls.len();
        let cell = Some(usize::from(byte)).filter(|&cell| cell < geometry.cells());
        Self {
            op: Op::of(dialect, !is_control, byte),
            is_control,
            column: (cell.unwrap_or(0) % geometry.columns).to_bits(),
            row: (cell.unwrap_or(0) / geometry.columns).to_bits(),
            names_cell: cell.is_some(),
        }
    }
}

impl Op {
    /// What `byte` does at the start of a sequence, or straight after ESC.
    fn of(dialect: &Dialect, escaped: bool, byte: u8) -> Self {
        if escaped {
            return ESCAPES.iter().find(|(code, _)| *code == byte).map_or(Self::Ignore, |&(_, op)| op);
        }
        match dialect.controls.get(usize::from(byte)) {
            None => Self::Print,
            Some(Control::Ignore) => Self::Ignore,
            Some(Control::Back) => Self::Back,
            Some(Control::Tab) => Self::Tab,
            Some(Control::LineFeed) => Self::LineFeed,
            Some(Control::Home) => Self::Home,
            Some(Control::Return) => Self::Return,
            Some(Control::Clear) => Self::Clear,
            Some(Control::ClearRow) => Self::ClearRow,
            Some(Control::Dc1) => Self::Dc1,
            Some(Control::Dc2) => Self::Dc2,
            Some(Control::Dc3) => Self::Dc3,
            Some(Control::Cursor(CursorShape::Off)) => Self::CursorOff,
            Some(Control::Cursor(CursorShape::Block)) => Self::CursorBlock,
            Some(Control::Cursor(CursorShape::Underline)) => Self::CursorUnderline,
            Some(Control::Cursor(CursorShape::BlinkingUnderline)) => Self::CursorBlinkingUnderline,
            Some(Control::International) => Self::International,
            Some(Control::Katakana) => Self::Katakana,
            Some(Control::Euro) => Self::Euro,
            Some(Control::Escape) => Self::Escape,
        }
    }

    /// Every operation that some byte leads to, some more than once.
    pub(super) fn all(dialect: &Dialect) -> impl Iterator<Item = Self> {
        let parameters = [Self::GlyphCode, Self::GlyphPattern, Self::SetPosition, Self::SetLuminance, Self::SetBlink];
        let firsts = (0..=b' ').map(|byte| Self::of(dialect, false, byte));
        firsts.chain(ESCAPES.iter().map(|&(_, op)| op)).chain(parameters)
    }
}
