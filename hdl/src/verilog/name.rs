//! The names that a user may give the top module, and so its file.

use relight_support::{Error, Result};

use crate::Port;

/// Verilator shortens a name of more than 127 characters, and the blocks' names are added to this one.
const LONGEST: usize = 64;

/// Of Verilog, and of SystemVerilog, as which many tools read any file.
const KEYWORDS: &str = "\
    accept_on alias always always_comb always_ff always_latch and assert assign assume automatic before begin bind bins \
    binsof bit break buf bufif0 bufif1 byte case casex casez cell chandle checker class clocking cmos config const \
    constraint context continue cover covergroup coverpoint cross deassign default defparam design disable dist do edge \
    else end endcase endchecker endclass endclocking endconfig endfunction endgenerate endgroup endinterface endmodule \
    endpackage endprimitive endprogram endproperty endsequence endspecify endtable endtask enum event eventually expect \
    export extends extern final first_match for force foreach forever fork forkjoin function generate genvar global \
    highz0 highz1 if iff ifnone ignore_bins illegal_bins implements implies import incdir include initial inout input \
    inside instance int integer interconnect interface intersect join join_any join_none large let liblist library \
    local localparam logic longint macromodule matches medium modport module nand negedge nettype new nexttime nmos nor \
    noshowcancelled not notif0 notif1 null or output package packed parameter pmos posedge primitive priority program \
    property protected pull0 pull1 pulldown pullup pulsestyle_ondetect pulsestyle_onevent pure rand randc randcase \
    randsequence rcmos real realtime ref reg reject_on release repeat restrict return rnmos rpmos rtran rtranif0 \
    rtranif1 s_always s_eventually s_nexttime s_until s_until_with scalared sequence shortint shortreal showcancelled \
    signed small soft solve specify specparam static string strong strong0 strong1 struct super supply0 supply1 \
    sync_accept_on sync_reject_on table tagged task this throughout time timeprecision timeunit tran tranif0 tranif1 \
    tri tri0 tri1 triand trior trireg type typedef union unique unique0 unsigned until until_with untyped use uwire var \
    vectored virtual void wait wait_order wand weak weak0 weak1 while wildcard wire with within wor xnor xor";
/// SystemVerilog's built-in package and its classes, and what Icarus Verilog reserves besides.
const BUILT_IN: &str = "std mailbox process semaphore bool wone wreal PATHPULSE";

/// A name has no `$`, which starts the rest of every inner module's. So two names never make the same module.
pub fn check(name: &str, ports: &[Port]) -> Result<()> {
    let is_among = |words: &str| words.split(' ').any(|word| word == name);
    let is_plain = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let fault = if name.len() > LONGEST {
        return Err(Error::input(format!("this name is too long; use at most {LONGEST} characters")));
    } else if !name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') || !name.chars().all(is_plain) {
        "is no Verilog name; use ASCII letters, digits and `_`, with no digit first"
    } else if is_among(KEYWORDS) || is_among(BUILT_IN) {
        "is a keyword of Verilog, SystemVerilog or their tools; choose another name"
    } else if name == "clock" || ports.iter().any(|port| port.name == name) {
        "is one of the module's own ports; choose another name"
    } else if is_windows_device(name) {
        "is a device on Windows, where no file can have it; choose another name"
    } else {
        return Ok(());
    };
    Err(Error::input(format!("`{}` {fault}, such as `front_panel`", name.escape_debug())))
}

fn is_windows_device(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    matches!(name.as_bytes(), b"con" | b"prn" | b"aux" | b"nul")
        || matches!(name.as_bytes(), [b'c', b'o', b'm', b'0'..=b'9'] | [b'l', b'p', b't', b'0'..=b'9'])
}
