//! A console that keeps what is written to it, for `check` and `report`.

use crate::eval::Console;
use std::cell::RefCell;
use std::rc::Rc;

#[derive(Clone, PartialEq)]
pub enum Written {
    Output(String),
    /// One message, warning, note or error.
    Aside(String),
}

#[derive(Clone, Default)]
pub struct Recorder(Rc<RefCell<Vec<Written>>>);

impl Recorder {
    /// What has been written since the last call.
    pub fn take(&self) -> Vec<Written> {
        self.0.take()
    }
}

impl Console for Recorder {
    fn write(&mut self, text: &str) -> std::io::Result<()> {
        let mut all = self.0.borrow_mut();
        match all.last_mut() {
            Some(Written::Output(earlier)) => earlier.push_str(text),
            _ => all.push(Written::Output(text.to_owned())),
        }
        Ok(())
    }

    fn write_error(&mut self, text: &str) {
        self.0.borrow_mut().push(Written::Aside(text.to_owned()));
    }
}
