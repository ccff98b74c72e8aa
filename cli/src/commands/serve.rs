use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, Weak};
use std::time::Duration;

use clap::Args;
use crossterm::cursor::{Hide, MoveTo, Show};
use crossterm::style::Print;
use crossterm::terminal::{Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{execute, queue};
use relight_constraints::Time;
use relight_hdl::Module;
use relight_sim::{Picture, Report};
use relight_support::{Error, Result, shown};

use crate::options::{DesignOptions, EngineOptions};
use crate::serve::{PseudoTerminal, Server};
use crate::{print, signals};

/// How long a run may take to end by itself after a signal.
const GRACE: Duration = Duration::from_millis(500);

#[derive(Args)]
pub struct Serve {
    #[command(flatten)]
    design: DesignOptions,
    /// Make a symbolic link to the port, for as long as it is served
    #[arg(long, value_name = "PATH")]
    link: Option<PathBuf>,
    /// With console=on, put the console on a second port for `relight monitor`, linked as PATH
    #[arg(long, value_name = "PATH")]
    console: Option<PathBuf>,
    /// Print a JSON report on one line whenever the picture changes
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    engine: EngineOptions,
}

impl Serve {
    pub fn run(self) -> Result<()> {
        let design = self.design.simulation()?.build()?;
        if self.console.is_some() && !design.has_console() {
            return Err(Error::input("this design has no console; add --set console=on").at("--console"));
        }
        let stop = signals::stop_flag()?;
        let terminal = PseudoTerminal::open(self.link.as_deref())?;
        let console = self.console.as_deref().map(|path| PseudoTerminal::open(Some(path))).transpose()?;
        let link = self.link.as_ref().map(|link| format!(", linked as {}", shown(link))).unwrap_or_default();
        let link =
            link + &self.console.as_ref().map(|path| format!(", console on {}", shown(path))).unwrap_or_default();
        let title =
            format!("{} on {}{link}; Ctrl-C stops it", design.module().part_number, terminal.device().display());
        let bench = self.engine.bench(&design, Time::seconds(60));
        // Ctrl-C stops a compiler too, and that is no failure.
        if stop.load(Ordering::Relaxed) {
            return Ok(());
        }
        let saving = Arc::new(Mutex::new(()));
        let unlinkers: Vec<_> = console.iter().chain([&terminal]).map(PseudoTerminal::unlinker).collect();
        end_if_stuck(stop.clone(), Arc::downgrade(&saving), move || unlinkers.iter().for_each(|unlink| unlink()));
        let mut server = Server::new(bench?, terminal)?.with_console(console);
        print::note(&title);

        let live = !self.json && io::stdout().is_terminal();
        let mut screen = Screen { module: design.module(), title, json: self.json, live, drawn: None };
        let mut flash_operations = 0;
        while !stop.load(Ordering::Relaxed) {
            let report = server.step()?;
            let operations = server.bench().flash().map_or(0, |flash| flash.operations());
            if std::mem::replace(&mut flash_operations, operations) != operations {
                let _saving = saving.lock();
                self.engine.keep(server.bench())?;
            }
            if let Some(report) = report {
                match screen.show(&report) {
                    Err(error) if error.kind() == ErrorKind::BrokenPipe => break,
                    shown => shown.map_err(|error| Error::failed(format!("cannot print: {error}")))?,
                }
                report.check()?;
            }
        }
        Ok(())
    }
}

/// A write to a full pipe or a stopped terminal never comes back to look at `stop`, so this ends the program for it,
/// though not while `saving` is locked. It gives up once that is dropped.
fn end_if_stuck(stop: Arc<AtomicBool>, saving: Weak<Mutex<()>>, unlink: impl Fn() + Send + 'static) {
    std::thread::spawn(move || {
        while saving.strong_count() > 0 {
            let stopped = stop.load(Ordering::Relaxed);
            std::thread::sleep(if stopped { GRACE } else { GRACE / 5 });
            if let Some(saving) = saving.upgrade().filter(|_| stopped) {
                let _saved = saving.lock();
                unlink();
                signal_hook::low_level::exit(0);
            }
        }
    });
}

/// Standard output. Dropping it restores a terminal, and leaves the last picture there.
struct Screen {
    module: &'static Module,
    title: String,
    json: bool,
    /// Draw in place.
    live: bool,
    drawn: Option<Picture>,
}

impl Screen {
    fn show(&mut self, report: &Report) -> io::Result<()> {
        let mut stdout = io::stdout().lock();
        let tube = || print::tube(self.module, &report.picture);
        match (self.json, self.live) {
            (true, _) => writeln!(stdout, "{}", serde_json::to_string(report)?)?,
            (false, false) => write!(stdout, "{}", tube())?,
            (false, true) => {
                if self.drawn.replace(report.picture.clone()).is_none() {
                    queue!(stdout, EnterAlternateScreen, Hide)?;
                }
                let line_end = format!("{}\n", Clear(ClearType::UntilNewLine));
                let lines = format!("{}\n{}", self.title, tube()).replace('\n', &line_end);
                queue!(stdout, MoveTo(0, 0), Print(lines), Clear(ClearType::FromCursorDown))?;
            }
        }
        stdout.flush()
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        if let Some(picture) = &self.drawn {
            // A terminal that has gone needs no restoring.
            let _ = execute!(io::stdout(), Show, LeaveAlternateScreen, Print(print::tube(self.module, picture)));
        }
    }
}
