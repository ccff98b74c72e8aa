//! Block RAM of exact depth, with every word set. RustHDL's own memories are 2^N deep and leave words unknown.
//!
//! Data follows the address by one clock edge. Never read past the end. A read of a word on the edge that writes
//! it gives the old value in simulation and may give anything in an FPGA.

use std::fmt::Write;

use super::assemble;
use crate::prelude::*;
use crate::settle::{Action, Field, News, clocked, set};

const BLOCK: &str = "block";

/// A table whose `data` follows its `address` by one clock edge.
#[derive(LogicBlock, Traced)]
pub struct Rom<T: Synth, const A: usize> {
    pub clock: Signal<In, Clock>,
    pub address: Signal<In, Bits<A>>,
    pub data: Signal<Out, T>,
    _words: Vec<T>,
    _style: &'static str,
}

impl<T: Synth, const A: usize> Rom<T, A> {
    pub fn new(words: impl IntoIterator<Item = T>) -> Self {
        assemble! { _words: fitting::<T, A>(words), _style: BLOCK; clock, address, data }
    }

    /// For a few words that are not worth a block RAM.
    pub fn in_logic(words: impl IntoIterator<Item = T>) -> Self {
        Self { _style: "logic", ..Self::new(words) }
    }
}

impl<T: Synth, const A: usize> Logic for Rom<T, A> {
    fn update(&mut self) {
        if self.clock.pos_edge() {
            self.data.next = self._words[self.address.val().index()];
        }
    }

    fn connect(&mut self) {
        self.data.connect();
    }

    fn hdl(&self) -> Verilog {
        Verilog::Custom(declaration(&self._words, self._style) + "always @(posedge clock) data <= words[address];\n")
    }
}

impl<T: Synth, const A: usize> Field for Rom<T, A> {
    #[inline(always)]
    fn act(&mut self, action: Action) -> News {
        clocked(action, &mut self.clock, || set(&mut self.data, self._words[self.address.next.index()]))
    }
}

/// One write port on `clock`, and one read port on `read_clock`.
#[derive(LogicBlock, Traced)]
pub struct Ram<T: Synth, const A: usize> {
    pub clock: Signal<In, Clock>,
    pub write: Signal<In, Bit>,
    pub write_address: Signal<In, Bits<A>>,
    pub write_data: Signal<In, T>,
    pub read_clock: Signal<In, Clock>,
    pub address: Signal<In, Bits<A>>,
    pub data: Signal<Out, T>,
    _words: Vec<T>,
}

impl<T: Synth, const A: usize> Ram<T, A> {
    pub fn new(words: impl IntoIterator<Item = T>) -> Self {
        assemble! { _words: fitting::<T, A>(words); clock, write, write_address, write_data, read_clock, address, data }
    }
}

/// A zero at every address.
impl<T: Synth, const A: usize> Default for Ram<T, A> {
    fn default() -> Self {
        Self::new(vec![T::default(); 1 << A])
    }
}

impl<T: Synth, const A: usize> Logic for Ram<T, A> {
    fn update(&mut self) {
        if self.read_clock.pos_edge() {
            self.data.next = self._words[self.address.val().index()];
        }
        if self.clock.pos_edge() && self.write.val() {
            self._words[self.write_address.val().index()] = self.write_data.val();
        }
    }

    fn connect(&mut self) {
        self.data.connect();
    }

    fn hdl(&self) -> Verilog {
        Verilog::Custom(
            declaration(&self._words, BLOCK)
                + "always @(posedge read_clock) data <= words[address];\n"
                + "always @(posedge clock) if (write) words[write_address] <= write_data;\n",
        )
    }
}

impl<T: Synth, const A: usize> Field for Ram<T, A> {
    #[inline(always)]
    fn act(&mut self, action: Action) -> News {
        clocked(action, &mut self.read_clock, || set(&mut self.data, self._words[self.address.next.index()]))
            | clocked(action, &mut self.clock, || {
                if self.write.next {
                    self._words[self.write_address.next.index()] = self.write_data.next;
                }
                News::STIRRED.when(self.write.next)
            })
    }
}

fn fitting<T, const A: usize>(words: impl IntoIterator<Item = T>) -> Vec<T> {
    let words: Vec<T> = words.into_iter().collect();
    assert!(words.len() <= 1 << A, "{} words do not fit {A} address bits", words.len());
    words
}

/// The read register is set in simulation alone: block RAM has no such setting, and would need logic to mimic it.
fn declaration<T: Synth>(words: &[T], style: &str) -> String {
    let (top_bit, last) = (T::BITS - 1, words.len() - 1);
    let mut text = format!("(* ram_style = \"{style}\", no_rw_check *) reg [{top_bit}:0] words [0:{last}];\n");
    text += "initial begin\n";
    for (address, word) in words.iter().enumerate() {
        let separator = if address % 8 == 7 || address == last { '\n' } else { ' ' };
        write!(text, "words[{address}] = {:x};{separator}", word.verilog()).expect("a string takes any write");
    }
    text + "end\n`ifndef SYNTHESIS\ninitial data = 0;\n`endif\n"
}
