//! A computer's serial port.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod system;

use std::fs::File;
use std::path::Path;
use std::time::Duration;

use relight_hdl::Parity;
use relight_support::{Error, Result, shown};

pub use self::system::{discard_input, drain};

/// How long a read waits for its first byte.
const PATIENCE: Duration = Duration::from_millis(100);

/// With eight data bits, one stop bit and no flow control. A read gives what has come, or no bytes after [`PATIENCE`].
pub fn open(path: &Path, baud: u32, parity: Parity) -> Result<File> {
    system::open(path, baud, parity)
        .map_err(|error| Error::input(format!("cannot use {} as a serial port: {error}", shown(path))))
}
