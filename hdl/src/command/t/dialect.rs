//! The T series' command bytes.

use crate::prelude::*;
use relight_constraints::module::{Control, CursorShape, Dialect};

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

impl Op {
    /// What `byte` does at the start of a sequence, or straight after ESC.
    pub(super) fn of(dialect: &Dialect, escaped: bool, byte: u8) -> Self {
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
