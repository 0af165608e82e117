//! Bytes to text, whatever a program saved them as.

use crate::error;
use crate::value::Res;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// UTF-8 text with plain line ends.
pub struct Decoded {
    pub text: String,
    /// What the bytes turned out to be, unless that was plain UTF-8 or was declared.
    pub detected: Option<String>,
}

/// The encoding that R calls `name`, in any of its usual spellings.
pub fn encoding_named(name: &str) -> Res<Option<&'static Encoding>> {
    let lower = name.to_ascii_lowercase();
    let label = match lower.as_str() {
        "" | "unknown" | "native.enc" => return Ok(None),
        "utf-8-bom" => "utf-8",
        "latin-1" => "latin1",
        "ucs-2le" => "utf-16le",
        "macroman" => "macintosh",
        other => other,
    };
    Encoding::for_label(label.as_bytes()).map(Some).ok_or_else(|| error!("unsupported conversion from '{name}'"))
}

/// UTF-16 without a byte-order mark shows itself by a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(512)];
    let zeros = |parity| head.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|entry| zeros(entry.0) * 4 > head.len()).map(|entry| entry.1)
}

fn plain_line_ends(text: String) -> String {
    match memchr::memchr(b'\r', text.as_bytes()) {
        Some(_) => text.replace("\r\n", "\n").replace('\r', "\n"),
        None => text,
    }
}

/// Text that is not UTF-8. If most of it is, only the stray bytes are taken as Windows-1252.
fn mended(bytes: &[u8]) -> Decoded {
    let legacy = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let sound = bytes.utf8_chunks().map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count()).sum::<usize>();
    let text = if sound > bytes.utf8_chunks().count() {
        bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), legacy(chunk.invalid())]).collect()
    } else {
        legacy(bytes).into_owned()
    };
    Decoded { text: plain_line_ends(text), detected: Some("Windows-1252 text (`fileEncoding` names another)".into()) }
}

/// A byte-order mark decides; then `declared`; and otherwise text that is not UTF-8 or UTF-16 is Windows-1252.
pub fn decode(bytes: Vec<u8>, declared: Option<&'static Encoding>) -> Decoded {
    let marked = Encoding::for_bom(&bytes).map(|found| found.0);
    let (encoding, bytes) = match marked.or(declared).or_else(|| unmarked_utf16(&bytes)) {
        Some(encoding) => (encoding, bytes),
        None => match String::from_utf8(bytes) {
            Ok(text) => return Decoded { text: plain_line_ends(text), detected: None },
            Err(error) => return mended(error.as_bytes()),
        },
    };
    let name = if encoding == UTF_8 { "a byte-order mark".to_owned() } else { format!("{} text", encoding.name()) };
    Decoded {
        text: plain_line_ends(encoding.decode(&bytes).0.into_owned()),
        detected: (declared != Some(encoding)).then_some(name),
    }
}

pub fn decode_script(bytes: &[u8]) -> String {
    decode(bytes.to_vec(), None).text
}

pub fn encode(text: &str, encoding: &'static Encoding) -> Res<Vec<u8>> {
    if encoding == UTF_16LE || encoding == UTF_16BE {
        let order = if encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
        return Ok(text.encode_utf16().flat_map(order).collect());
    }
    match encoding.encode(text) {
        (bytes, _, false) => Ok(bytes.into_owned()),
        _ => Err(error!("the text has characters that {} cannot hold", encoding.name())),
    }
}
