use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::thread::sleep;
use std::time::{Duration, Instant};

use clap::Args;
use relight_capture::lesson::{self, Part, Step};
use relight_constraints::{Frequency, Time};
use relight_hdl::{Parity, Settings};
use relight_support::{Error, Result, files, shown};

use crate::options::DesignOptions;
use crate::{print, serial};

/// What the sketch takes over a byte, about.
const BUS_BYTE: Time = Time::us(120);

#[derive(Args)]
pub struct Lesson {
    #[command(flatten)]
    design: DesignOptions,
    /// The script to write; for a module with only a bus, an Arduino sketch goes beside it [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Only the part that shows the wiring and the timing, for an analyser with little memory
    #[arg(long)]
    wiring: bool,
    /// Send it down this serial port, at the rate and parity of the module's settings
    #[arg(long, value_name = "DEVICE")]
    port: Option<PathBuf>,
}

impl Lesson {
    pub fn run(self) -> Result<()> {
        let project = self.design.project(None)?;
        let design = project.clone().without_tube_and_font().builder()?.build()?;
        let (module, settings) = (design.module(), design.settings());
        let lesson = lesson::Lesson::new(module, if self.wiring { Part::Wiring } else { Part::Whole })?;
        let no_port = || {
            let part = module.part_number;
            Error::input(format!(
                "the {part} has no serial port; use -o FILE, and load the sketch beside it into an Arduino"
            ))
        };
        let open = |path: &Path| serial::open(path, settings.baud().ok_or_else(no_port)?, settings.parity());
        let port = self.port.as_deref().map(open).transpose()?;

        let seconds = lesson.duration(byte_time(settings)).as_seconds();
        match &self.output {
            Some(path) => {
                // A script that was sent to a device or a pipe has nothing beside it.
                let is_file = path.metadata().ok().is_none_or(|metadata| metadata.is_file());
                let sketch =
                    lesson.sketch(settings).filter(|_| is_file).map(|sketch| (path.with_extension("ino"), sketch));
                let script =
                    sketch.as_ref().is_none_or(|(beside, _)| beside != path).then(|| (path.clone(), lesson.script()));
                let outputs: Vec<_> = script.into_iter().chain(sketch).collect();
                files::check_distinct(project.files(), outputs.iter().map(|(path, _)| path.as_path()))?;
                for (path, text) in outputs {
                    files::write(&path, text)?;
                    print::note(format_args!("wrote {}, which takes about {seconds:.1} s", shown(path)));
                }
            }
            None if port.is_none() => print::out(lesson.script())?,
            None => {}
        }

        let Some(port) = port else { return Ok(()) };
        print::note(format_args!("sending the lesson, which takes about {seconds:.1} s"));
        send(port, lesson.steps(), byte_time(settings))
            .map_err(|error| Error::failed(format!("cannot write to the port: {error}")))
    }
}

fn byte_time(settings: &Settings) -> Time {
    let bits = if settings.parity() == Parity::None { 10 } else { 11 };
    settings.baud().map_or(BUS_BYTE, |baud| Frequency::hz(baud.into()).duration_of(bits))
}

fn send(mut port: File, steps: Vec<Step>, byte: Time) -> io::Result<()> {
    let duration = |time: Time| Duration::from_secs_f64(time.as_seconds());
    for step in steps {
        match step {
            Step::Bytes(bytes) => {
                // A USB adapter says that it has sent what is still in its buffer, so the bytes are timed as well.
                let sent = Instant::now() + duration(byte * bytes.len() as u64);
                port.write_all(&bytes)?;
                serial::drain(&port)?;
                sleep(sent.saturating_duration_since(Instant::now()));
            }
            Step::Wait(time) => sleep(duration(time)),
            _ => {}
        }
    }
    Ok(())
}
