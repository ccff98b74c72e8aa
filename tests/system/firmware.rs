//! Firmware on `embedded-hal`, run against the gateware.

use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{InputPin, OutputPin, StatefulOutputPin};
use embedded_hal_0_2::blocking::delay::{DelayMs, DelayUs};
use embedded_hal_0_2::digital::v2;
use hd44780_driver::bus::DataBus;
use hd44780_driver::entry_mode::CursorMode;
use hd44780_driver::{Cursor, Direction, Display, HD44780};
use relight::constraints::Time;
use relight::hdl::Module;
use relight::hdl::module::{CU205, CU40025};
use relight::hdl::port::{BUSY, D0, D1, D2, D3, D4, D5, D6, D7, DATA, E, RS, RW, WR_N};
use relight::sim::hal::{Microcontroller, Pin};

use crate::common;

fn host(module: &'static Module) -> Microcontroller {
    Microcontroller::new(common::bench(&common::design(module, "")))
}

fn data_pins(host: &Microcontroller) -> [Pin; 8] {
    host.pins([D0, D1, D2, D3, D4, D5, D6, D7]).unwrap()
}

fn put(data: &mut [Pin; 8], byte: u8) {
    for (bit, pin) in data.iter_mut().enumerate() {
        let Ok(()) = pin.set_state((byte >> bit & 1 != 0).into());
    }
}

/// Uses each of the driver's calls that shows on the glass.
fn exercise(host: &Microcontroller, mut display: HD44780<impl DataBus>) {
    let delay = &mut host.delay();
    let cursors = || {
        let cells = host.picture().unwrap().cells.concat();
        (0..cells.len()).filter(|&index| cells[index].underline).collect::<Vec<_>>()
    };
    let assert_rows = |rows: [&str; 2]| assert_eq!(host.picture().unwrap().trimmed_text(), rows);

    display.write_str("old", delay).unwrap();
    display.clear(delay).unwrap();
    display.write_str("Hi", delay).unwrap();
    display.set_cursor_pos(0x27, delay).unwrap();
    display.write_bytes(&[b'<', 0xB1], delay).unwrap();
    assert_rows([&format!("{:39}<", "Hi"), "ｱ"]);
    assert_eq!(cursors(), [41]);
    assert_eq!(host.picture().unwrap().cells[0][0].level, 1.0);

    display.shift_display(Direction::Right, delay).unwrap();
    assert_rows(["<Hi", " ｱ"]);
    display.reset(delay).unwrap();
    display.shift_cursor(Direction::Right, delay).unwrap();
    display.set_cursor_mode(CursorMode::Decrement, delay).unwrap();
    display.write_str("oN", delay).unwrap();
    assert_rows([&format!("{:39}<", "No"), "ｱ"]);
    assert_eq!(cursors(), [79]);

    display.set_cursor_visibility(Cursor::Invisible, delay).unwrap();
    assert_eq!(cursors(), [0; 0]);
    display.set_display(Display::Off, delay).unwrap();
    assert!(!host.picture().unwrap().power);
}

#[test]
fn the_hd44780_driver_crate_runs_unchanged_on_eight_bits() {
    let host = host(&CU40025);
    let ([rs, e], [d0, d1, d2, d3, d4, d5, d6, d7]) = (host.pins([RS, E]).unwrap(), data_pins(&host));
    exercise(&host, HD44780::new_8bit(rs, e, d0, d1, d2, d3, d4, d5, d6, d7, &mut host.delay()).unwrap());
}

#[test]
fn the_hd44780_driver_crate_runs_unchanged_on_four_bits() {
    let host = host(&CU40025);
    let [rs, e, d4, d5, d6, d7] = host.pins([RS, E, D4, D5, D6, D7]).unwrap();
    exercise(&host, HD44780::new_4bit(rs, e, d4, d5, d6, d7, &mut host.delay()).unwrap());
}

#[test]
fn the_manuals_example_is_the_test_that_runs() {
    assert!(include_str!("../../docs/testing.md").contains(include_str!("firmware_example.rs")));
}

#[test]
fn firmware_can_poll_a_busy_line() {
    let host = host(&CU205);
    let ([mut wr_n, mut busy], mut data) = (host.pins([WR_N, BUSY]).unwrap(), data_pins(&host));
    assert_eq!(busy.is_high(), Ok(true));
    for &byte in b"old\x1bInew" {
        while busy.is_high() == Ok(true) {}
        put(&mut data, byte);
        let (Ok(()), Ok(())) = (wr_n.toggle(), wr_n.toggle());
    }
    assert_eq!(host.picture().unwrap().trimmed_text(), ["new"]);
}

#[test]
fn data_pins_read_the_module_during_a_read_strobe_and_the_host_outside_it() {
    let host = host(&CU40025);
    let ([mut rw, mut e], mut data) = (host.pins([RW, E]).unwrap(), data_pins(&host));
    DelayNs::delay_ms(&mut host.delay(), 15);
    put(&mut data, 0xC5);
    let [Ok(()), Ok(()), Ok(()), Ok(())] = [e.set_high(), e.set_low(), rw.set_high(), rw.set_high()];

    let byte =
        |data: &[Pin]| data.iter().rev().fold(0, |byte, pin| byte << 1 | u8::from(v2::InputPin::is_high(pin).unwrap()));
    let Ok(()) = e.set_high();
    assert_eq!(byte(&data), 0x45);
    let Ok(()) = e.set_low();
    assert_eq!(byte(&data), 0xC5);
}

#[test]
fn pins_and_delays_take_their_time() {
    let host = host(&CU205);
    let ([mut pin], mut delay) = (host.pins([D0]).unwrap(), host.delay());
    let mut last = Time::ZERO;
    let mut took = || {
        let now = host.with_bench(|bench| bench.now());
        now - std::mem::replace(&mut last, now)
    };
    assert_eq!((pin.set_high(), took()), (Ok(()), Time::ns(250)));
    host.set_pin_time(Time::ns(40));
    assert_eq!((pin.is_low(), took()), (Ok(false), Time::ns(40)));
    assert_eq!((v2::ToggleableOutputPin::toggle(&mut pin), took()), (Ok(()), Time::ns(40)));
    assert_eq!((pin.is_set_low(), took()), (Ok(true), Time::ZERO));

    delay.delay_ns(7);
    DelayNs::delay_us(&mut delay, 5);
    assert_eq!(took(), Time::ns(5_007));
    DelayUs::delay_us(&mut delay, 300_u16);
    DelayMs::delay_ms(&mut delay, 2_u8);
    assert_eq!(took(), Time::us(2_300));
}

#[test]
fn a_pin_that_the_module_lacks_is_refused() {
    for (port, name) in [(E, "`e`"), (DATA, "`d`")] {
        let error = host(&CU205).pins([D0, port]).err().unwrap().to_string();
        assert!(error.contains(name) && error.contains("wr_n"), "{error}");
    }
}

#[test]
fn setting_an_output_or_breaking_a_glass_rule_fails_the_picture() {
    let misused = host(&CU205);
    let Ok(()) = misused.pins([BUSY]).unwrap()[0].set_low();
    assert!(misused.picture().unwrap_err().to_string().contains("`busy` is the module's output"));

    let overclocked = host(&CU205);
    overclocked.with_bench(|bench| bench.start_clock(Time::ZERO, Time::ns(40)));
    assert!(overclocked.picture().unwrap_err().to_string().contains("glass rule"));
}
