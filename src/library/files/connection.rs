//! Where text is written to.

use crate::library::prelude::*;
use std::io::Write;

const STDOUT: i32 = 1;
const STDERR: i32 = 2;

/// A `file` or `con` argument.
pub enum Destination {
    Output,
    Errors,
    File(Text),
}

impl FromArg for Destination {
    fn from_value(_: &mut Interp, value: Value, name: Symbol) -> Res<Destination> {
        match (value.text(), value.number()) {
            (Some(""), _) => Ok(Destination::Output),
            (Some(path), _) => Ok(Destination::File(path.into())),
            (_, Some(number)) if number as i32 == STDOUT => Ok(Destination::Output),
            (_, Some(number)) if number as i32 == STDERR => Ok(Destination::Errors),
            _ => Err(invalid(name, "a file name or a connection", &value)),
        }
    }
}

impl Destination {
    pub fn write(&self, r: &mut Interp, text: &str, append: bool) -> Res<()> {
        match self {
            Destination::Output => r.write(text)?,
            Destination::Errors => r.output.error(text),
            Destination::File(path) => {
                let file =
                    std::fs::OpenOptions::new().create(true).write(true).append(append).truncate(!append).open(&**path);
                file.and_then(|mut file| file.write_all(text.as_bytes()))
                    .map_err(|error| error!("cannot open file '{path}': {error}"))?;
            }
        }
        Ok(())
    }
}

builtins!(
    /// The output stream, and the error stream, as places to write to.
    ///
    /// > cat("to the output\n", file = stdout())
    #[r("stdout()", with = STDOUT)]
    #[r("stderr()", with = STDERR)]
    fn stream(_: &mut Interp, number: i32) -> Value {
        Value::from(number).with_class(&["terminal", "connection"])
    }
);
