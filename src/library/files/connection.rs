//! Connections, and the `file` arguments that may name one.

use crate::data::encoding::{Decoded, decode, encoding_named};
use crate::data::storage;
use crate::library::prelude::*;
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::fs::File;
use std::io::Write;
use std::rc::Rc;

const STDIN: i32 = 0;
const STDOUT: i32 = 1;
const STDERR: i32 = 2;

/// A text, and how much of it has been read.
#[derive(Default)]
pub struct Stream {
    pub text: String,
    pub position: Cell<usize>,
}

impl Stream {
    pub fn new(text: String) -> Rc<Stream> {
        Rc::new(Stream { text, position: Cell::new(0) })
    }

    pub fn rest(&self) -> &str {
        self.text.get(self.position.get()..).unwrap_or_default()
    }

    pub fn advance(&self, bytes: usize) {
        self.position.set(self.position.get() + bytes);
    }
}

/// The running script from the line after the current command, which is what `stdin()` reads, as under Rscript.
#[derive(Default)]
pub struct ScriptInput(pub Rc<Stream>);

enum State {
    Closed,
    Reading(Rc<Stream>),
    Writing(File),
    /// Text that is packed or recoded when the connection closes.
    Buffering(String),
    /// Complete lines go to a variable.
    Collecting {
        text: String,
        variable: Option<(Symbol, Env)>,
    },
}

pub struct Connection {
    description: Text,
    class: &'static str,
    encoding: Text,
    state: RefCell<State>,
}

#[derive(Default)]
struct Connections(BTreeMap<i32, Rc<Connection>>);

impl Connection {
    fn contents(&self, r: &mut Interp, encoding: &str) -> Res<Decoded> {
        let bytes = match &*self.description {
            "stdin" => r.output.console.read_input(),
            "clipboard" => return Err(no_clipboard()),
            path => storage::read(path)?,
        };
        Ok(decode(bytes, encoding_named(encoding)?.or(encoding_named(&self.encoding)?)))
    }

    fn is_plain(&self) -> bool {
        self.class == "file" && matches!(&*self.encoding, "" | "native.enc" | "UTF-8" | "utf-8")
    }

    fn open(&self, r: &mut Interp, mode: &str) -> Res<()> {
        let state = match mode.chars().next() {
            None => State::Closed,
            Some('r') => State::Reading(Stream::new(self.contents(r, "")?.text)),
            Some(letter @ ('w' | 'a')) if self.is_plain() => {
                State::Writing(storage::open(&self.description, letter == 'a')?)
            }
            Some('w') => State::Buffering(String::new()),
            _ => bail!("unsupported mode '{mode}' for this connection"),
        };
        self.state.replace(state);
        Ok(())
    }

    /// The connection, opened for writing if it is closed.
    pub fn opened(self: Rc<Self>, r: &mut Interp) -> Res<Rc<Connection>> {
        if matches!(*self.state.borrow(), State::Closed) {
            self.open(r, "w")?;
        }
        Ok(self)
    }

    fn store(&self, text: &str) -> Res<()> {
        let bytes = match encoding_named(&self.encoding)? {
            Some(encoding) => crate::data::encoding::encode(text, encoding)?,
            None => text.into(),
        };
        storage::replace(&self.description, &if self.class == "gzfile" { storage::gzip(&bytes)? } else { bytes })
    }

    fn put(&self, more: &str) -> Res<()> {
        match &mut *self.state.borrow_mut() {
            State::Closed => return self.store(more),
            State::Reading(_) => bail!("cannot write to this connection"),
            State::Writing(file) => file.write_all(more.as_bytes()).map_err(|cause| error!("cannot write: {cause}"))?,
            State::Buffering(text) => text.push_str(more),
            State::Collecting { text, variable } => {
                text.push_str(more);
                if let Some((name, env)) = variable.as_ref().filter(|_| more.contains('\n')) {
                    env.set(*name, text[..text.rfind('\n').map_or(0, |at| at + 1)].lines().collect::<Value>());
                }
            }
        }
        Ok(())
    }

    fn close(&self) -> Res<()> {
        match self.state.replace(State::Closed) {
            State::Buffering(text) => return self.store(&text),
            State::Collecting { text, variable: Some((name, env)) } => env.set(name, text.lines().collect::<Value>()),
            _ => {}
        }
        Ok(())
    }

    fn register(self, r: &mut Interp) -> Value {
        let table = &mut r.state::<Connections>().0;
        let number = (STDERR + 1..).find(|number| !table.contains_key(number)).unwrap_or_default();
        let value = Value::from(number).with_class(&[self.class, "connection"]);
        table.insert(number, Rc::new(self));
        value
    }
}

/// Lets `sink` divert the output to a connection.
pub struct Writer(pub Rc<Connection>);

impl Write for Writer {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        let written = self.0.put(&String::from_utf8_lossy(bytes));
        written.map(|()| bytes.len()).map_err(|error| std::io::Error::other(error.to_string()))
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

pub fn close_all(r: &mut Interp) -> Res<()> {
    std::mem::take(&mut r.state::<Connections>().0).values().try_for_each(|connection| connection.close())
}

fn no_clipboard() -> Error {
    error!("cannot open the clipboard").hint("paste the table into the command: read.table(text = \"...\")")
}

fn connection(r: &mut Interp, value: &Value, name: Symbol) -> Res<Rc<Connection>> {
    let number = value.number().filter(|_| value.inherits("connection"));
    let number = number.ok_or_else(|| invalid(name, "a file name or a connection", value))?;
    r.state::<Connections>().0.get(&(number as i32)).cloned().ok_or_else(|| error!("invalid connection"))
}

/// A `file` or `con` argument to write to.
pub enum Destination {
    Output,
    Errors,
    File(Text),
    Connection(Rc<Connection>),
}

impl FromArg for Destination {
    fn from_value(r: &mut Interp, value: Value, name: Symbol) -> Res<Destination> {
        match (value.text(), value.number().map(|number| number as i32)) {
            (Some(""), _) | (None, Some(STDOUT)) => Ok(Destination::Output),
            (Some(path), _) => Ok(Destination::File(path.into())),
            (_, Some(STDERR)) => Ok(Destination::Errors),
            _ => connection(r, &value, name).map(Destination::Connection),
        }
    }
}

impl Destination {
    pub fn write(&self, r: &mut Interp, text: &str, append: bool) -> Res<()> {
        match self {
            Destination::Output => r.write(text),
            Destination::Errors => {
                r.output.error(text);
                Ok(())
            }
            Destination::File(path) if append => {
                let written = storage::open(path, true)?.write_all(text.as_bytes());
                written.map_err(|cause| error!("cannot write to '{path}': {cause}"))
            }
            Destination::File(path) => storage::replace(path, text.as_bytes()),
            Destination::Connection(connection) => connection.put(text),
        }
    }
}

/// A `file` or `con` argument to read from.
pub enum Origin {
    Console,
    File(Text),
    Connection(Rc<Connection>),
    Lines(Vec<Text>),
}

impl FromArg for Origin {
    fn from_value(r: &mut Interp, value: Value, name: Symbol) -> Res<Origin> {
        match (value.text(), value.number().map(|number| number as i32)) {
            (Some(""), _) | (None, Some(STDIN)) => Ok(Origin::Console),
            (Some("clipboard"), _) => Err(no_clipboard()),
            (Some(path), _) => Ok(Origin::File(path.into())),
            _ => connection(r, &value, name).map(Origin::Connection),
        }
    }
}

/// A text that is ready to read.
pub struct Input {
    pub stream: Rc<Stream>,
    /// The encoding, if it was detected and is not plain UTF-8.
    pub detected: Option<String>,
    typed: bool,
}

impl Input {
    /// What there is to read; from the console, up to the first blank line.
    pub fn block(&self) -> &str {
        let rest = self.stream.rest();
        if !self.typed {
            return rest;
        }
        &rest[..rest.split_inclusive('\n').take_while(|line| !line.trim().is_empty()).map(str::len).sum()]
    }
}

impl Origin {
    pub fn file_or_text(file: Option<Origin>, text: Option<Vec<Text>>) -> Origin {
        file.or(text.map(Origin::Lines)).unwrap_or(Origin::Console)
    }

    pub fn path(&self) -> Option<&str> {
        match self {
            Origin::File(path) => Some(path),
            Origin::Connection(connection) if connection.class != "textConnection" => Some(&connection.description),
            _ => None,
        }
    }

    /// The path of a file that is not text.
    pub fn binary_path(&self) -> Res<&str> {
        self.path().ok_or_else(|| error!("'file' must be the name of a file"))
    }

    /// At a prompt, the console gives the lines typed up to a blank one, or `most` of them.
    pub fn open(&self, r: &mut Interp, encoding: &str, most: Option<usize>) -> Res<Input> {
        let decoded = |decoded: Decoded| (Stream::new(decoded.text), decoded.detected);
        let (stream, detected) = match self {
            Origin::Console if r.output.console.is_interactive() => {
                let typed = (1..).take(most.unwrap_or(usize::MAX)).map_while(|number| {
                    r.output.console.read_line(&format!("{number}: ")).filter(|line| !line.trim().is_empty())
                });
                (Stream::new(typed.map(|line| line + "\n").collect()), None)
            }
            Origin::Console => (r.state::<ScriptInput>().0.clone(), None),
            Origin::File(path) => decoded(decode(storage::read(path)?, encoding_named(encoding)?)),
            Origin::Lines(lines) => (stream_of(lines), None),
            Origin::Connection(connection) => match &*connection.state.borrow() {
                State::Reading(stream) => (stream.clone(), None),
                State::Closed => decoded(connection.contents(r, encoding)?),
                _ => bail!("cannot read from connection"),
            },
        };
        Ok(Input { stream, detected, typed: matches!(self, Origin::Console) })
    }
}

fn stream_of(lines: &[Text]) -> Rc<Stream> {
    Stream::new(lines.iter().flat_map(|line| [&**line, "\n"]).collect::<String>().replace("\r\n", "\n"))
}

builtins!(
    /// The console's input, output and error streams. In a script, `stdin()` reads the lines that follow.
    ///
    /// > cat("to the output\n", file = stdout())
    #[r("stdin()", with = STDIN)]
    #[r("stdout()", with = STDOUT)]
    #[r("stderr()", with = STDERR)]
    fn stream(_: &mut Interp, number: i32) -> Value {
        Value::from(number).with_class(&["terminal", "connection"])
    }

    /// A connection to a file, for reading or writing it a piece at a time.
    ///
    /// - `open`: `"r"` to read, `"w"` to write, `"a"` to append.
    ///
    /// > con <- file("notes.txt", "w"); writeLines("one", con); writeLines("two", con); close(con)
    /// > readLines("notes.txt")
    #[r(
        "file(description = \"\", open = \"\", blocking, encoding = \"\", method, raw)",
        with = "file",
        ignores = "blocking method raw"
    )]
    #[r("gzfile(description, open = \"\", encoding = \"\", compression)", with = "gzfile", ignores = "compression")]
    #[r("url(description, open = \"\", blocking, encoding = \"\")", with = "url", ignores = "blocking")]
    fn file(r: &mut Interp, class: &'static str, description: Text, open: Text, encoding: Text) -> Res {
        storage::refuse_url(&description)?;
        let connection = Connection { description, class, encoding, state: RefCell::new(State::Closed) };
        connection.open(r, &open)?;
        Ok(connection.register(r))
    }

    /// A connection that reads from strings, or that collects what is written to it in a variable.
    ///
    /// > read.table(textConnection("1 2\n3 4"))
    #[r("textConnection(object, open = \"r\", local = FALSE, name, encoding)", ignores = "name encoding")]
    fn text_connection(r: &mut Interp, object: Labelled, open: Text, local: bool) -> Res {
        let state = if open.starts_with(['w', 'a']) {
            let env = if local { r.env() } else { r.global.clone() };
            let variable = object.value.text().map(|name| (Symbol::new(name), env));
            variable.iter().for_each(|(name, env)| env.set(*name, Value::zeros(Kind::Text, 0)));
            State::Collecting { text: String::new(), variable }
        } else if object.value.is_text() {
            State::Reading(stream_of(object.value.text_elements()))
        } else {
            return Err(invalid("text", "a character vector", &object.value));
        };
        let description = object.label().into();
        Ok(Connection { description, class: "textConnection", encoding: Text::empty(), state: state.into() }
            .register(r))
    }

    /// The lines written so far to a text connection.
    ///
    /// > con <- textConnection(NULL, "w"); cat("a\nb\n", file = con); textConnectionValue(con); close(con)
    #[r("textConnectionValue(con)")]
    fn text_connection_value(r: &mut Interp, con: Value) -> Res {
        match &*connection(r, &con, sym!("con"))?.state.borrow() {
            State::Collecting { text, .. } => Ok(text.lines().collect()),
            _ => bail!("'con' is not an output textConnection"),
        }
    }

    /// Opens a connection that was made without a mode.
    ///
    /// > con <- file("notes.txt"); open(con, "w"); isOpen(con); close(con)
    #[r("open(con, open = \"r\", blocking, ...)", generic, ignores = "blocking")]
    fn open(r: &mut Interp, con: Value, open: Text) -> Res<()> {
        connection(r, &con, sym!("con"))?.open(r, &open)
    }

    /// Whether a connection is open.
    ///
    /// > isOpen(stdout())
    #[r("isOpen(con, rw = \"\")")]
    fn is_open(r: &mut Interp, con: Value) -> Res<bool> {
        Ok(con.inherits("terminal") || !matches!(*connection(r, &con, sym!("con"))?.state.borrow(), State::Closed))
    }

    /// Closes a connection.
    ///
    /// > con <- textConnection("a"); close(con)
    #[r("close(con, ...)", generic)]
    fn close(r: &mut Interp, con: Value) -> Res<()> {
        let closing = connection(r, &con, sym!("con"))?;
        r.state::<Connections>().0.retain(|_, other| !Rc::ptr_eq(other, &closing));
        closing.close()
    }

    /// Closes every connection, and ends every `sink`.
    ///
    /// > closeAllConnections()
    #[r("closeAllConnections()")]
    fn close_all_connections(r: &mut Interp) -> Res<()> {
        r.flush()?;
        r.output.diversions.retain(|diversion| matches!(diversion, crate::eval::output::Diversion::Text(_)));
        close_all(r)
    }

    /// Sends on any output that is waiting.
    ///
    /// > flush(stdout())
    #[r("flush(con)", generic)]
    fn flush(r: &mut Interp, _con: Destination) -> Res<()> {
        r.flush()
    }
);
