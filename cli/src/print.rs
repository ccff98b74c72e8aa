//! Results go to standard output; notes, progress and errors to standard error.

use std::fmt::Display;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use relight_capture::inspect::Progress as Reading;
use relight_constraints::Time;
use relight_hdl::Module;
use relight_sim::picture::{self, TerminalStyle};
use relight_sim::{Bench, Picture, Report};
use relight_support::{Error, Result, printable};

/// For a pipe or a log, where a line may be long.
const WIDTH_WITHOUT_A_TERMINAL: usize = 180;

/// A reader that has gone, such as `head`, is no error.
pub fn out(text: impl AsRef<str>) -> Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_ref().as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Error::failed(format!("cannot print: {error}"))),
        _ => Ok(()),
    }
}

pub fn note(message: impl Display) {
    // There is nowhere left to report a failure to.
    let _ = writeln!(io::stderr(), "{}", printable(&message.to_string()));
}

pub fn warning(message: impl Display) {
    note(format_args!("warning: {message}"));
}

/// A line from a build. One that only says which step has begun is for a terminal alone.
pub fn progress(line: &str) {
    if !line.ends_with("...") || io::stderr().is_terminal() {
        note(line);
    }
}

pub fn json(report: &impl serde::Serialize) -> Result<()> {
    out(serde_json::to_string(report).expect("a report is plain data") + "\n")
}

/// Each snap, the last picture, and any replies.
pub fn report(module: &Module, report: &Report) -> Result<()> {
    for (number, snap) in (1..).zip(&report.snaps) {
        out(format!("snap {number}\n{}", tube(module, snap)))?;
    }
    let title = if report.snaps.is_empty() { "" } else { "end\n" };
    out(format!("{title}{}", tube(module, &report.picture)))?;
    if !report.replies.is_empty() {
        out(format!("replies:{}\n", report.replies.iter().map(|byte| format!(" {byte:02X}")).collect::<String>()))?;
    }
    Ok(())
}

/// The picture in the style that standard output can show. Without a terminal, its text follows, for searching.
pub fn tube(module: &Module, picture: &Picture) -> String {
    let terminal = io::stdout().is_terminal();
    let width = terminal_size::terminal_size_of(io::stdout()).map(|(width, _)| usize::from(width.0));
    let colour = terminal && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    // A Windows console obeys escape sequences only once it has been asked to, which this does.
    #[cfg(windows)]
    let colour = colour && crossterm::ansi_support::supports_ansi();
    let drawing =
        picture::draw(module, picture, TerminalStyle { width: width.unwrap_or(WIDTH_WITHOUT_A_TERMINAL), colour });
    let text = picture.text.iter().filter(|_| !terminal).map(|row| format!("|{row}|\n"));
    [drawing].into_iter().chain(text).collect()
}

/// Shows a long run's progress on a terminal, until it is dropped.
pub struct Progress(ProgressBar);

impl Progress {
    const QUIET_START: Duration = Duration::from_secs(1);

    pub fn attach(bench: &mut Bench, length: Time) -> Self {
        let style = ProgressStyle::with_template("{bar:40} {msg}, {eta} left").expect("the template is sound");
        let bar = ProgressBar::new(length.as_ps()).with_style(style);
        let (shown, start) = (bar.clone(), Instant::now());
        bench.on_progress(move |now| {
            if start.elapsed() > Self::QUIET_START {
                shown.set_position(now.as_ps());
                shown.set_message(format!("simulated {now} of about {}", length.max(now)));
            }
            Ok(())
        });
        Self(bar)
    }

    /// For the readings of a capture. The first finds its length, so it has no bar.
    pub fn of_capture() -> impl FnMut(Reading) {
        let (progress, start) = (Self(ProgressBar::no_length()), Instant::now());
        move |Reading { done, length, .. }| {
            if start.elapsed() > Self::QUIET_START {
                let template = if length.is_some() { "{bar:40} {msg}" } else { "{spinner} {msg}" };
                progress.0.set_style(ProgressStyle::with_template(template).expect("the template is sound"));
                progress.0.set_length(length.unwrap_or(done).as_ps());
                progress.0.set_position(done.as_ps());
                let doing = if length.is_some() { "following the scan" } else { "finding the lines" };
                progress.0.set_message(format!("{doing}: {:.1} s of the capture", done.as_seconds()));
            }
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
