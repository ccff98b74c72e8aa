//! The Y series' flash font: what is stored, and what comes back whatever happens to the power or the chip.

mod chip;
mod image_file;
mod mishaps;

use relight::constraints::Time;
use relight::hdl::font::Glyph;
use relight::hdl::module::{CU20027, CU24043};
use relight::hdl::{Design, HostPort, port};
use relight::sim::Session;
use relight::sim::flash::FlashImage;

use crate::common::{self, send};
use crate::traffic::hex;

const BANKS: [usize; 2] = [0x4_0000, 0x4_1000];
const FONT_BYTES: usize = 1120;
const SET_UP: &str = "1F 28 65 01 49 4E";
const END_SET_UP: &str = "1F 28 65 02 4F 55 54";

/// Font 0 is empty. Each byte of fonts 1 to 3 is above that of the font before, so no mix has the sum of a whole one.
fn font(number: u8) -> Vec<u8> {
    let mut rng = fastrand::Rng::with_seed(number.into());
    (0..FONT_BYTES).map(|_| if number == 0 { 0 } else { 64 * number + rng.u8(..64) }).collect()
}

fn define(number: u8) -> String {
    format!("{SET_UP} 1F 28 65 14 {}", hex(&font(number)))
}

/// A bank's contents in the documented format, which must stay readable for ever.
fn record(version: u8, sequence: u8, number: u8) -> Vec<u8> {
    let body = [b"RLF", &[version, sequence][..], &font(number)].concat();
    let shift = |crc: u32, _| (crc << 1) ^ ((crc >> 31) * 0x04C1_1DB7);
    let crc = body.iter().fold(u32::MAX, |crc, &byte| (0..8).fold(crc ^ (u32::from(byte) << 24), shift));
    [&body, &crc.to_be_bytes()[..]].concat()
}

fn design() -> Design {
    common::design(&CU24043, "jumpers=pins baud=115200")
}

/// A chip full of a bitstream, but for the banks: these start with `records`, and are otherwise erased.
fn image(design: &Design, records: [&[u8]; 2]) -> FlashImage {
    let mut image = FlashImage::erased(design);
    fastrand::Rng::with_seed(9).fill(image.bytes_mut());
    for (bank, record) in BANKS.into_iter().zip(records) {
        image.bytes_mut()[bank..][..0x1000].fill(0xFF);
        image.bytes_mut()[bank..][..record.len()].copy_from_slice(record);
    }
    image
}

fn start(design: &Design, via: HostPort, image: Option<FlashImage>) -> Session {
    let mut session = common::session(design, via);
    session.bench().fit_flash(image).unwrap();
    session
}

fn flash_image(session: &mut Session) -> &FlashImage {
    session.bench().flash().unwrap().image()
}

/// Which font the module holds, by the checksum that it reports. Panics if it is none of them.
fn font_held(session: &mut Session) -> u8 {
    send(session, "1F 28 65 83 49 4E 1F 28 65 40 20 00 00 60 04 1F 28 65 84 4F 55 54 00 wait 200us");
    let reply = session.bench().take_replies();
    assert_eq!(session.bench().violations(), []);
    let sum = |number| font(number).into_iter().map(u32::from).sum::<u32>().to_le_bytes();
    (0..4).find(|&number| reply == [&[0x28, 0x65, 0x40][..], &sum(number)].concat()).expect("a whole font")
}

#[test]
fn a_font_streamed_at_115200_baud_outlives_a_power_cut_dot_for_dot() {
    for module in [&CU24043, &CU20027] {
        let mut session = common::session(&common::design(module, "jumpers=pins baud=115200"), HostPort::Serial);
        // More follows the font than the buffer holds, so the host must be stopped while the flash is written.
        send(&mut session, &format!("{} {END_SET_UP} {} \"Kept\"", define(2), "0D ".repeat(100)));
        assert_eq!(session.bench().snap().unwrap().trimmed_text()[0], "Kept");

        send(&mut session, "power-cycle 14 1B 74 FF");
        let mut shown = Vec::new();
        for codes in (0x20..=0xFF).collect::<Vec<u8>>().chunks(module.geometry.cells()) {
            send(&mut session, &hex(codes));
            shown.extend(session.bench().snap().unwrap().cells.concat()[..codes.len()].iter().map(|cell| cell.dots));
        }
        assert_eq!(shown.into_iter().flat_map(Glyph::bytes).collect::<Vec<_>>(), font(2));
        common::finish(session);
    }
}

#[test]
fn fonts_go_to_the_banks_in_turn_in_the_documented_format() {
    let design = design();
    let mut session = start(&design, HostPort::Parallel, Some(image(&design, [&[], &[]])));
    let first = BANKS[0] + 4;
    send(&mut session, &format!("{} {END_SET_UP}", define(1)));
    let sequence = flash_image(&mut session).bytes()[first];
    let records = [1, 2, 3].map(|number| record(1, sequence.wrapping_add(number - 1), number));
    assert!(*flash_image(&mut session) == image(&design, [&records[0], &[]]));

    // The second and third are sent with no restart between them.
    send(&mut session, &format!("{} 00", define(2)));
    assert!(*flash_image(&mut session) == image(&design, [&records[0], &records[1]]));
    send(&mut session, &format!("{} {END_SET_UP}", define(3)));
    assert!(*flash_image(&mut session) == image(&design, [&records[2], &records[1]]));
    assert_eq!(font_held(&mut session), 3);
}

#[test]
fn the_newer_bank_wins_and_is_kept_even_where_the_sequence_number_wraps() {
    let design = design();
    for (sequences, newer) in [([7, 8], 1), ([8, 7], 0), ([255, 0], 1), ([0, 255], 0), ([254, 255], 1), ([255, 254], 0)]
    {
        let records = [0, 1].map(|bank| record(1, sequences[bank], if bank == newer { 2 } else { 1 }));
        let mut session = start(&design, HostPort::Parallel, Some(image(&design, [&records[0], &records[1]])));
        assert_eq!(font_held(&mut session), 2, "{sequences:?}");
        send(&mut session, &format!("{} 00 power-cycle", define(3)));
        assert_eq!(font_held(&mut session), 3, "{sequences:?}");
        assert!(flash_image(&mut session).bytes()[BANKS[newer]..].starts_with(&records[newer]), "{sequences:?}");
    }
}

#[test]
fn a_reset_does_not_read_again_a_font_that_is_loaded() {
    let design = design();
    for first in [record(1, 0, 1), Vec::new()] {
        let mut session = start(&design, HostPort::Parallel, Some(image(&design, [&first, &[]])));
        session.bench().wait_for(port::IDLE, true).unwrap();
        send(&mut session, "reset");
        let bench = session.bench();
        assert!(!bench.run_until(bench.now() + Time::ms(1), port::FLASH_CS_N.mask()).unwrap());
        assert_eq!(font_held(&mut session), u8::from(!first.is_empty()));
    }
}
