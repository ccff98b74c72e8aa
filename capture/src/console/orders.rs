//! What to send to a console.

use relight_hdl::console::protocol::Order;
use relight_hdl::{Design, Series};
use relight_sim::Script;
use relight_sim::script::Item;
use relight_support::Result;

/// The U series' DD RAM: two lines of 40.
const LINES: [std::ops::Range<u8>; 2] = [0x00..0x28, 0x40..0x68];
const SET_DD_RAM_ADDRESS: u8 = 0x80;

/// The bytes that start the test pattern.
pub fn test_pattern(design: &Design) -> Vec<u8> {
    bytes(design, [Order::Show { pattern: true, power: true }])
}

/// The bytes that put `text` on a cleared screen as `sim --text` does, and any warnings.
pub fn text(design: &Design, text: &str) -> Result<(Vec<u8>, Vec<String>)> {
    let (script, mut orders) = (Script::from_text(design, text)?, Vec::new());
    let mut address = 0;
    if is_addressed(design) {
        orders.extend(LINES.into_iter().flatten().map(|address| Order::Cell { address, code: b' ' }));
    }
    for (item, _) in script.items() {
        match item {
            Item::Bytes(codes) if is_addressed(design) => {
                orders.extend(codes.iter().zip(address..).map(|(&code, address)| Order::Cell { address, code }));
            }
            Item::Bytes(bytes) => orders.extend(bytes.iter().copied().map(Order::Byte)),
            Item::Command(command @ SET_DD_RAM_ADDRESS..) => address = command - SET_DD_RAM_ADDRESS,
            _ => {}
        }
    }
    orders.push(Order::Show { pattern: false, power: true });
    Ok((bytes(design, orders), script.warnings().to_vec()))
}

fn is_addressed(design: &Design) -> bool {
    design.module().series() == Series::U
}

fn bytes(design: &Design, orders: impl IntoIterator<Item = Order>) -> Vec<u8> {
    orders.into_iter().flat_map(|order| order.bytes(is_addressed(design))).collect()
}
