use std::fs::File;
use std::io;
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;

use relight_hdl::Parity;
use rustix::fs::{OFlags, fcntl_setfl};
use rustix::termios::{self, ControlModes, InputModes, OptionalActions, SpecialCodeIndex};

pub fn open(path: &Path, baud: u32, parity: Parity) -> io::Result<File> {
    // A port with no carrier would not open at all, until it is told to ignore that.
    let flags = OFlags::NOCTTY | OFlags::NONBLOCK;
    let port = File::options().read(true).write(true).custom_flags(flags.bits() as i32).open(path)?;
    let mut settings = termios::tcgetattr(&port)?;
    settings.make_raw();
    settings.input_modes.remove(InputModes::IXOFF);
    settings.control_modes.insert(ControlModes::CLOCAL | ControlModes::CREAD);
    settings.control_modes.remove(ControlModes::CRTSCTS | ControlModes::CSTOPB);
    settings.control_modes.set(ControlModes::PARENB, parity != Parity::None);
    settings.control_modes.set(ControlModes::PARODD, parity == Parity::Odd);
    settings.special_codes[SpecialCodeIndex::VMIN] = 0;
    settings.special_codes[SpecialCodeIndex::VTIME] = (super::PATIENCE.as_millis() / 100) as u8;
    settings.set_speed(baud)?;
    termios::tcsetattr(&port, OptionalActions::Now, &settings)?;
    fcntl_setfl(&port, OFlags::empty())?;
    Ok(port)
}

/// Waits until the driver has sent all that was written.
pub fn drain(port: &File) -> io::Result<()> {
    Ok(termios::tcdrain(port)?)
}

/// Forgets what came before the port was opened.
pub fn discard_input(port: &File) -> io::Result<()> {
    Ok(termios::tcflush(port, termios::QueueSelector::IFlush)?)
}
