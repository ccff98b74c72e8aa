//! Ctrl-C and its like, for the commands that run until they are stopped.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use relight_support::Result;

/// The flag that the usual signals set. A second Ctrl-C ends the program at once, even during a compile.
#[cfg(unix)]
pub fn stop_flag() -> Result<Arc<AtomicBool>> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};

    let stop = Arc::new(AtomicBool::new(false));
    let catch = |signal| signal_hook::flag::register(signal, stop.clone()).map(drop);
    let caught = signal_hook::flag::register_conditional_default(SIGINT, stop.clone())
        .and_then(|_| [SIGINT, SIGTERM, SIGHUP, SIGQUIT].into_iter().try_for_each(catch));
    caught.map(|()| stop).map_err(|error| relight_support::Error::failed(format!("cannot catch signals: {error}")))
}

/// Never set: Ctrl-C ends the program at once.
#[cfg(not(unix))]
pub fn stop_flag() -> Result<Arc<AtomicBool>> {
    Ok(Arc::default())
}
