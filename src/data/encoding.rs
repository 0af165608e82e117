//! Bytes to text, whatever a program saved them as.

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

/// A script as UTF-8 with plain line ends. Text that has no byte-order mark and is not UTF-8 is Windows-1252.
pub fn decode_script(bytes: &[u8]) -> String {
    let fallback = if std::str::from_utf8(bytes).is_ok() { UTF_8 } else { WINDOWS_1252 };
    let encoding = Encoding::for_bom(bytes).map_or(fallback, |found| found.0);
    encoding.decode(bytes).0.replace("\r\n", "\n").replace('\r', "\n")
}
