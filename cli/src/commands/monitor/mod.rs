mod board;
mod page;

use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::PathBuf;
use std::sync::atomic::Ordering;

use clap::Args;
use crossterm::cursor::MoveTo;
use crossterm::queue;
use crossterm::style::Print;
use crossterm::terminal::{Clear, ClearType};
use relight_capture::console::{self, View};
use relight_hdl::Design;
use relight_support::files::{self, OutputFile};
use relight_support::{Error, Result};

use self::board::Board;
use crate::options::DesignOptions;
use crate::{print, signals};

/// A picture's parts are from different frames, so `--once` takes up to this many, until two agree.
const MOST_TRIES: usize = 5;

#[derive(Args)]
pub struct Monitor {
    #[command(flatten)]
    design: DesignOptions,
    /// The board's serial port, such as /dev/ttyUSB1 or COM4, or the PATH of `serve --console`
    #[arg(long, value_name = "DEVICE")]
    port: PathBuf,
    /// The board that it was built for, if no project names one
    #[arg(long)]
    board: Option<String>,
    /// Print one report and end
    #[arg(long)]
    once: bool,
    /// Print each report as JSON, on one line
    #[arg(long)]
    json: bool,
    /// Keep the host's latest bytes in FILE, as a script for `sim`
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    /// First clear the screen and write this; refused while the host is sending
    #[arg(long, conflicts_with = "test_pattern", allow_hyphen_values = true)]
    text: Option<String>,
    /// First start the test pattern, which lasts until the host's next byte or --text
    #[arg(long)]
    test_pattern: bool,
}

impl Monitor {
    pub fn run(self) -> Result<()> {
        let design = self.design.project(self.board.as_deref())?.set("console", "on")?.builder()?.build()?;
        let text = self.text.as_deref().map(|text| console::text(&design, text)).transpose();
        let text = text.map_err(|error| error.at("--text"))?;
        self.save.as_deref().map(OutputFile::create).transpose()?;
        let mut board = Board::open(&self.port, &design)?;
        let mut view = board.view()?;
        if let Some((orders, warnings)) = text {
            warnings.into_iter().for_each(print::warning);
            check_may_write(&mut board, &view)?;
            view = carry_out(&mut board, &view, &orders)?;
        } else if self.test_pattern {
            view = carry_out(&mut board, &view, &console::test_pattern(&design))?;
        }
        if !self.once {
            return self.watch(&design, &mut board, view);
        }
        for _ in 1..MOST_TRIES {
            let earlier = std::mem::replace(&mut view, board.view()?);
            if (&earlier.picture, earlier.status) == (&view.picture, view.status) {
                break;
            }
        }
        self.keep(&design, &view)?;
        view.warning.iter().for_each(print::warning);
        print::out(self.page(&design, &board, &view, None))
    }

    /// Until a signal, or until nothing reads the output.
    fn watch(&self, design: &Design, board: &mut Board, mut view: View) -> Result<()> {
        let (stop, in_place) = (signals::stop_flag()?, !self.json && io::stdout().is_terminal());
        let (mut earlier, mut shown) = (None::<View>, String::new());
        while !stop.load(Ordering::Relaxed) {
            if earlier.as_ref().is_none_or(|earlier| earlier.traffic != view.traffic) {
                self.keep(design, &view)?;
            }
            if !in_place && earlier.as_ref().is_none_or(|earlier| earlier.warning != view.warning) {
                view.warning.iter().for_each(print::warning);
            }
            let height = terminal_size::terminal_size_of(io::stdout()).map_or(usize::MAX, |(_, rows)| rows.0.into());
            let page = self.page(design, board, &view, in_place.then_some(height));
            if self.json || page != shown {
                match draw(&page, in_place) {
                    Err(error) if error.kind() == ErrorKind::BrokenPipe => break,
                    drawn => drawn.map_err(|error| Error::failed(format!("cannot print: {error}")))?,
                }
            }
            (earlier, shown) = (Some(std::mem::replace(&mut view, board.view()?)), page);
        }
        Ok(())
    }

    fn page(&self, design: &Design, board: &Board, view: &View, height: Option<usize>) -> String {
        match self.json {
            true => format!("{}\n", page::json(view, board.monitor().expected())),
            false => page::text(design.module(), view, height),
        }
    }

    fn keep(&self, design: &Design, view: &View) -> Result<()> {
        self.save.as_ref().map_or(Ok(()), |path| files::write(path, view.traffic.script(design)))
    }
}

/// Text between a host's bytes could break one of its commands in two.
fn check_may_write(board: &mut Board, view: &View) -> Result<()> {
    match board.view()?.status.taken == view.status.taken {
        true => Ok(()),
        false => Err(Error::failed("the host is sending, and --text would mix with its bytes; stop the host first")),
    }
}

/// Gives a report that was begun after `orders`.
fn carry_out(board: &mut Board, view: &View, orders: &[u8]) -> Result<View> {
    let (found, expected) = (view.identity.part_number(), board.monitor().expected().part_number());
    if found != expected {
        return Err(Error::input(format!("the board is built as a {found}, not a {expected}; nothing was sent")));
    }
    board.send(orders)?;
    // The orders' own bytes ask for a report.
    board.view()?;
    board.view()
}

/// In place, the terminal is left with the last page whenever the program ends.
fn draw(page: &str, in_place: bool) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    if in_place {
        let lines = page.replace('\n', &format!("{}\n", Clear(ClearType::UntilNewLine)));
        queue!(stdout, MoveTo(0, 0), Print(lines), Clear(ClearType::FromCursorDown))?;
    } else {
        stdout.write_all(page.as_bytes())?;
    }
    stdout.flush()
}
