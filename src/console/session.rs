//! Running top-level commands: evaluate, print, report.

use super::diagnostic::{describe_error, describe_syntax_error};
use crate::eval::{Console, Interp};
use crate::interrupt;
use crate::library::files::connection::{ScriptInput, Stream};
use crate::library::help::workspace::History;
use crate::library::{self, LIBRARY};
use crate::syntax::{Parser, Statement};
use crate::value::{Error, Res, Signal};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

#[derive(Clone, Copy, Default)]
pub struct RunOptions {
    /// Show each command before its output.
    pub echo: bool,
    /// Carry on after an error.
    pub keep_going: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Succeeded,
    Failed,
    Interrupted,
    Quit(i32),
}

pub struct Session {
    pub interp: Interp,
}

impl Session {
    pub fn new(console: Box<dyn Console>) -> Session {
        Session { interp: Interp::new(&LIBRARY, console) }
    }

    /// Runs the commands in `text`, which begins on `first_line` of the file `name`.
    pub fn run_text(&mut self, name: &str, first_line: usize, text: &str, options: RunOptions) -> Status {
        let offset = self.interp.sources.add(name, Rc::from(text), first_line);
        let mut status = Status::Succeeded;
        let input = Stream::new(text.to_owned());
        self.interp.state::<ScriptInput>().0 = input.clone();
        let (mut start, mut parser) = (0, Parser::new(text, Some(offset)));
        while let Some(statement) = parser.next() {
            let outcome = match statement {
                Ok(statement) => {
                    let end = start + statement.bytes.end;
                    let next_line = text[end..].find('\n').map_or(text.len(), |at| end + at + 1);
                    input.position.set(next_line);
                    let source = &text[start..][statement.bytes.clone()];
                    let outcome = self.run_statement(&statement, options.echo.then_some(source));
                    if outcome == Status::Succeeded {
                        self.interp.state::<History>().record(&statement.expr, source);
                    }
                    // The command has read the lines after it as data.
                    if input.position.get() > next_line {
                        start = input.position.get();
                        parser = Parser::new(&text[start..], Some(offset + start as u32));
                    }
                    outcome
                }
                Err(error) => {
                    let report = describe_syntax_error(&error, &text[start..], &self.interp.sources);
                    self.interp.output.error(&report);
                    Status::Failed
                }
            };
            match outcome {
                Status::Succeeded => {}
                Status::Failed if options.keep_going => status = Status::Failed,
                stopped => return stopped,
            }
        }
        status
    }

    fn run_statement(&mut self, statement: &Statement, echo: Option<&str>) -> Status {
        self.guarded(|r| {
            if let Some(source) = echo {
                r.write(&format!("> {}\n", source.replace('\n', "\n+ ")))?;
            }
            library::run_top_level(r, statement, &r.global.clone()).map_err(|error| error.at(statement.span))
        })
    }

    /// Does some work at top level, and reports its error and warnings. The variables survive even a panic.
    pub fn guarded(&mut self, work: impl FnOnce(&mut Interp) -> Res<()>) -> Status {
        let r = &mut self.interp;
        let run = || interrupt::allowing(true, || r.interruptible(work));
        let outcome = catch_unwind(AssertUnwindSafe(run)).unwrap_or_else(|_| {
            r.recover();
            Err(Error::new("internal error: this is a bug in gosset, not in your code")
                .hint("your variables are intact"))
        });
        let status = match outcome.as_ref().map_err(|error| (error, &*error.0)) {
            Ok(()) => Status::Succeeded,
            Err((_, Signal::Quit(code))) => Status::Quit(*code),
            Err((_, Signal::Interrupt)) => Status::Interrupted,
            Err((error, _)) => {
                r.output.error(&describe_error(error, &r.sources));
                Status::Failed
            }
        };
        r.report_warnings();
        status
    }

    /// Closes what the commands left open, and gives the exit status.
    pub fn finish(mut self, status: Status) -> u8 {
        let closing = self.guarded(library::shut_down);
        // The process is about to end, which frees the workspace faster than dropping it would.
        std::mem::forget(self);
        match (status, closing) {
            (Status::Failed, _) | (_, Status::Failed) => 1,
            (Status::Interrupted, _) => 130,
            (Status::Quit(code), _) => code as u8,
            (Status::Succeeded, _) => 0,
        }
    }
}
