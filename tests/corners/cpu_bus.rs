//! The CU40025's bus.

use relight::constraints::Time;
use relight::hdl::module::CU40025;
use relight::hdl::{Bus, HostPort, port};
use relight::sim::host::BusCycles;

use crate::common;

#[test]
fn the_busy_flag_never_dips_during_a_clear() {
    let mut session = common::session(&common::design(&CU40025, "bus=i80"), HostPort::Parallel);
    let bus = BusCycles(Bus::I80);
    for phase in 0..8 {
        common::send(&mut session, &format!("wait 2ms wait {}ns", phase * 11));
        let bench = session.bench();
        // A status read that begins as soon after the write as the bus allows, and lasts through the whole clear.
        let clear = bus.begin(false, false).set(port::DATA, 0x01_u8).hold(Time::ns(20)).set(port::RW, true);
        bench.play(&clear.hold(Time::ns(130)).set(port::E, false)).unwrap();
        let (mut flags, end) = (vec![bench.pins().is_high(port::D7_OUT)], bench.now() + Time::us(20));
        while bench.run_until(end, port::D7_OUT.mask()).unwrap() {
            flags.push(bench.pins().is_high(port::D7_OUT));
        }
        assert_eq!(flags, [true, false]);
        bench.set(port::E, true).unwrap();
    }
}
