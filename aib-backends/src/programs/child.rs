//! Running a program until it ends or the options say to stop.

use std::io::{self, BufRead, BufReader, Write};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;

use aib_model::Options;

use crate::worker::{POLL, Patience};

/// A program that ended by itself.
pub(super) struct Ended {
    pub status: ExitStatus,
    /// Its standard output and error.
    pub log: String,
}

/// Runs `command`. If it overstays it is killed, and there is no result.
pub(super) fn run(mut command: Command, options: &Options) -> io::Result<Option<Ended>> {
    let (output, input) = io::pipe()?;
    let (sender, lines) = mpsc::channel();
    thread::Builder::new().spawn(move || {
        BufReader::new(output).split(b'\n').map_while(Result::ok).try_for_each(|l| sender.send(l))
    })?;
    let mut child =
        command.stdin(Stdio::null()).stdout(input.try_clone()?).stderr(input).spawn()?;
    // The command holds the pipe open, and its closing is how the end is noticed.
    drop(command);
    let (mut log, mut patience) = (String::new(), Patience::default());
    loop {
        match lines.recv_timeout(POLL) {
            Ok(line) => {
                let line = String::from_utf8_lossy(&line) + "\n";
                if options.log {
                    let _ = io::stderr().write_all(line.as_bytes());
                }
                log += &line;
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                return Ok(Some(Ended { status: child.wait()?, log }));
            }
        }
        // A program knows its time limit, but has no way to hear of a cancellation.
        if options.cancel.is_cancelled() || patience.is_spent(options) {
            child.kill()?;
            return child.wait().map(|_| None);
        }
    }
}
