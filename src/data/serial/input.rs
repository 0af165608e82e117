//! The numbers and strings of a serialized stream, in its binary or its text form.

use crate::error;
use crate::syntax::number::read_number;
use crate::value::{Error, NA_INT, Res};

pub struct Input<'a> {
    bytes: &'a [u8],
    text: bool,
}

pub fn damaged() -> Error {
    error!("the file is damaged or cut short")
}

impl<'a> Input<'a> {
    /// Reads the header. `None` if the bytes are not a serialized object at all.
    pub fn open(bytes: &'a [u8]) -> Option<Res<Input<'a>>> {
        let mut input = match bytes {
            [b'X', b'\n', rest @ ..] => Input { bytes: rest, text: false },
            [b'A', b'\n' | b'\r', rest @ ..] => Input { bytes: rest, text: true },
            _ => return None,
        };
        Some(input.header().map(|()| input))
    }

    fn header(&mut self) -> Res<()> {
        let (version, _writer, _oldest_reader) = (self.integer()?, self.integer()?, self.integer()?);
        match version {
            2 => Ok(()),
            3 => self.length().and_then(|length| self.string(length)).map(drop),
            _ => Err(error!("cannot read version {version} of R's file format")),
        }
    }

    fn take<const N: usize>(&mut self) -> Res<[u8; N]> {
        let (taken, rest) = self.bytes.split_first_chunk().ok_or_else(damaged)?;
        self.bytes = rest;
        Ok(*taken)
    }

    fn word(&mut self) -> Res<&'a str> {
        let bytes = self.bytes.trim_ascii_start();
        let (word, rest) = bytes.split_at(bytes.iter().position(u8::is_ascii_whitespace).unwrap_or(bytes.len()));
        self.bytes = rest;
        std::str::from_utf8(word).map_err(|_| damaged())
    }

    pub fn integer(&mut self) -> Res<i32> {
        if !self.text {
            return self.take().map(i32::from_be_bytes);
        }
        match self.word()? {
            "NA" => Ok(NA_INT),
            word => word.parse().map_err(|_| damaged()),
        }
    }

    pub fn double(&mut self) -> Res<f64> {
        if self.text { read_number(self.word()?).ok_or_else(damaged) } else { self.take().map(f64::from_be_bytes) }
    }

    pub fn byte(&mut self) -> Res<u8> {
        if self.text { u8::from_str_radix(self.word()?, 16).map_err(|_| damaged()) } else { Ok(self.take::<1>()?[0]) }
    }

    /// A count of things to come, each of which takes at least a byte.
    pub fn length(&mut self) -> Res<usize> {
        usize::try_from(self.integer()?).ok().filter(|&length| length <= self.bytes.len()).ok_or_else(damaged)
    }

    pub fn string(&mut self, length: usize) -> Res<Vec<u8>> {
        if !self.text {
            let (string, rest) = self.bytes.split_at_checked(length).ok_or_else(damaged)?;
            self.bytes = rest;
            return Ok(string.to_vec());
        }
        self.bytes = self.bytes.trim_ascii_start();
        (0..length).map(|_| self.escaped_byte()).collect()
    }

    fn escaped_byte(&mut self) -> Res<u8> {
        let [first] = self.take()?;
        if first != b'\\' {
            return Ok(first);
        }
        let [second] = self.take()?;
        if second.is_ascii_digit() {
            let rest: [u8; 2] = self.take()?;
            return Ok([second, rest[0], rest[1]].iter().fold(0, |byte, digit| byte << 3 | digit & 7));
        }
        Ok(b"abtnvfr".iter().position(|&letter| letter == second).map_or(second, |at| 7 + at as u8))
    }
}
