use crate::prelude::*;

/// A small table in logic, with no clock. An index past its end gives the first entry.
#[derive(LogicBlock, Settle)]
pub struct Lookup<T: Synth, const A: usize> {
    pub index: Signal<In, Bits<A>>,
    pub value: Signal<Out, T>,
    entries: Vec<Constant<T>>,
}

impl<T: Synth, const A: usize> Lookup<T, A> {
    pub fn new(entries: impl IntoIterator<Item = T>) -> Self {
        let mut entries: Vec<T> = entries.into_iter().collect();
        // With one entry the code would read no signal, and a Verilog simulator would never run it.
        entries.resize(entries.len().max(2), entries[0]);
        let entries = entries.into_iter().map(Constant::new).collect();
        Self { index: Default::default(), value: Default::default(), entries }
    }
}

impl<T: Synth, const A: usize> Logic for Lookup<T, A> {
    #[hdl_gen]
    fn update(&mut self) {
        self.value.next = self.entries[0].val();
        for entry in 1..self.entries.len() {
            if self.index.val().index() == entry {
                self.value.next = self.entries[entry].val();
            }
        }
    }
}
