use std::fs::File;
use std::io;
use std::os::windows::io::OwnedHandle;
use std::path::Path;
use std::time::Duration;

use relight_hdl::Parity;
use serial2::SerialPort;

/// `path` is a name such as `COM12`, with or without the device prefix.
pub fn open(path: &Path, baud: u32, parity: Parity) -> io::Result<File> {
    let name = path.to_string_lossy();
    let device = format!(r"\\.\{}", name.trim_start_matches(r"\\.\").trim_end_matches(':'));
    // `serial2` only sets it up. Its own `open` gives an overlapped handle, which a `File` cannot read or write.
    let mut port = SerialPort::from(OwnedHandle::from(File::options().read(true).write(true).open(device)?));
    let mut settings = port.get_configuration()?;
    settings.set_raw();
    settings.set_baud_rate(baud)?;
    settings.set_parity(match parity {
        Parity::None => serial2::Parity::None,
        Parity::Even => serial2::Parity::Even,
        Parity::Odd => serial2::Parity::Odd,
    });
    port.set_configuration(&settings)?;
    port.set_read_timeout(super::PATIENCE)?;
    // To Windows, zero is no limit.
    port.set_write_timeout(Duration::ZERO)?;
    // Unix raises both on opening, and some adapters send nothing without them. One that has neither still works.
    let _ = (port.set_dtr(true), port.set_rts(true));
    Ok(OwnedHandle::from(port).into())
}

/// Waits until the driver has sent all that was written.
pub fn drain(port: &File) -> io::Result<()> {
    port.sync_all()
}

/// Forgets what came before the port was opened.
pub fn discard_input(port: &File) -> io::Result<()> {
    SerialPort::from(OwnedHandle::from(port.try_clone()?)).discard_input_buffer()
}
