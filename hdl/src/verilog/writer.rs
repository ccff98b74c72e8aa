//! One module's text. Its signals and instances have the names that RustHDL's own generator gives them.

use super::modules::{Module, Net, Role};
use super::page::Page;
use super::statements;
use crate::Port;

const REGISTER_PORTS: usize = 4;

pub struct Writer<'a> {
    pub page: &'a mut Page,
    pub modules: &'a [Module],
    pub names: &'a [String],
}

impl Writer<'_> {
    pub fn inner(&mut self, place: usize) {
        let module = &self.modules[place];
        self.heading(place, module.ports().map(|port| port.name.clone()));
        self.declare(module, module.ports());
        self.body(module);
    }

    /// The top has a signal for each bundle, and for each port that any design of its series has. This gives a bundle's
    /// members a port each, and leaves out those that are not among `ports`.
    pub fn top(&mut self, ports: &[Port]) {
        let (place, mut inside) = (self.modules.len() - 1, Vec::new());
        let module = &self.modules[place];
        self.heading(place, ["clock"].into_iter().chain(ports.iter().map(|port| port.name)).map(str::to_owned));
        for net in module.ports() {
            if net.name == "clock" {
                self.page.doc(1, "The core clock, at the rate that the head of this file gives.");
                self.page.line(1, "input wire clock;");
                continue;
            }
            let signal = Port::named(&net.name);
            if ports.contains(&signal) {
                self.page.doc(1, signal.doc());
                self.page.line(1, &format!("{} {};", own_type(net), net.name));
                continue;
            }
            let members = signal.members();
            let present = || members.iter().enumerate().filter(|(_, member)| ports.contains(member));
            for (_, member) in present() {
                self.page.doc(1, member.doc());
                let direction = if member.is_input() { "input" } else { "output" };
                self.page.line(1, &format!("{direction} wire {};", member.name));
            }
            if signal.is_input() {
                let level = |member: &Port| if ports.contains(member) { member.name } else { "1'b0" };
                let levels: Vec<_> = members.iter().rev().map(level).collect();
                inside.push(format!("{} {} = {{{}}};", typed("wire", net), net.name, levels.join(", ")));
            } else {
                inside.push(format!("{} {};", typed("reg", net), net.name));
                inside.extend(present().map(|(bit, member)| format!("assign {} = {}[{bit}];", member.name, net.name)));
            }
        }
        self.page.gap();
        inside.iter().for_each(|line| self.page.line(1, line));
        self.body(module);
    }

    fn heading(&mut self, place: usize, ports: impl Iterator<Item = String>) {
        let origin = self.modules[place].origin;
        self.page.gap();
        self.page.doc(0, origin.doc);
        self.page.doc(0, &format!("From `{}` in {}", origin.name, origin.source()));
        self.page.call(0, &format!("module {}", self.names[place]), ports);
    }

    fn body(&mut self, module: &Module) {
        // A register or a memory is short enough without.
        let gap = |page: &mut Page| {
            if !module.is_template {
                page.gap();
            }
        };
        gap(self.page);
        let doc = |name: &str| module.origin.field_doc(name);
        let is_member = |name: &str| name.contains('$') && !name.ends_with("$0");
        // A comment is for the one field that follows it.
        let are_alike = |(first, _): &(String, _), (next, _): &(String, _)| {
            is_member(next) || (doc(first).is_empty() && doc(next).is_empty() && !first.contains('$'))
        };
        for group in module.constants.chunk_by(are_alike) {
            self.page.doc(1, doc(&group[0].0));
            self.page.list(1, "localparam", group.iter().map(|(name, value)| format!("{name} = {value}")));
        }
        for labels in &module.enums {
            self.page.list(
                1,
                "localparam",
                labels.iter().enumerate().map(|(value, label)| format!("{label} = {value}")),
            );
        }
        self.declare(module, module.signals.iter().filter(|net| net.role == Role::Local));
        gap(self.page);
        for (name, place) in &module.children {
            let ports = || self.modules[*place].ports();
            let stub = |port: &Net| {
                let kind = if port.role == Role::Input { "reg" } else { "wire" };
                format!("{} {name}${};", typed(kind, port), port.name)
            };
            // Registers follow one another closely, and any other instance stands apart.
            let stands_apart = ports().count() > REGISTER_PORTS;
            if stands_apart {
                self.page.gap();
            }
            self.page.doc(1, doc(name));
            self.page.statements(1, ports().map(stub));
            let connections = ports().map(|port| format!(".{0}({name}${0})", port.name));
            self.page.call(1, &format!("{} {name}", self.names[*place]), connections);
            if stands_apart {
                self.page.gap();
            }
        }
        gap(self.page);
        statements::lay_out(self.page, &module.code);
        self.page.line(0, "endmodule");
    }

    /// Each with its field's comment. Neighbours of one type share a line if they have none.
    fn declare<'n>(&mut self, module: &Module, nets: impl Iterator<Item = &'n Net>) {
        let doc = |net: &Net| module.origin.field_doc(&net.name);
        let are_alike = |first: &&Net, next: &&Net| {
            own_type(first) == own_type(next) && doc(first).is_empty() && doc(next).is_empty()
        };
        for group in nets.collect::<Vec<_>>().chunk_by(are_alike) {
            self.page.doc(1, doc(group[0]));
            self.page.list(1, &own_type(group[0]), group.iter().map(|net| net.name.clone()));
        }
    }
}

/// In the module that it belongs to.
fn own_type(net: &Net) -> String {
    let kind = match net.role {
        Role::Input => "input wire",
        Role::Output => "output reg",
        Role::Local => "reg",
    };
    typed(kind, net)
}

/// `kind`, with the sign and the range of `net`.
fn typed(kind: &str, net: &Net) -> String {
    let sign = if net.signed { " signed" } else { "" };
    if net.width == 1 { format!("{kind}{sign}") } else { format!("{kind}{sign} [{}:0]", net.width - 1) }
}
