//! Whole files in and out: paths, compression, and writes that cannot leave half a file.

use crate::error;
use crate::interrupt::checkpoint;
use crate::value::{Error, Res, warn};
use std::cell::RefCell;
use std::fs::{self, File, OpenOptions};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

pub const WINDOWS_PATH_HINT: &str = "a backslash begins an escape; in a Windows path write / or \\\\ in its place";

thread_local! {
    /// Where a file that is not in the working folder is looked for next.
    pub static SECOND_FOLDER: RefCell<Option<PathBuf>> = const { RefCell::new(None) };
}

/// A path as a script wrote it, with `~` for the home folder.
pub fn expand(path: &str) -> PathBuf {
    let below_home = path.strip_prefix('~').filter(|rest| rest.is_empty() || rest.starts_with(['/', '\\']));
    match below_home.zip(std::env::home_dir()) {
        Some((rest, home)) => PathBuf::from(format!("{}{rest}", home.display())),
        None => PathBuf::from(path.strip_prefix("file://").unwrap_or(path)),
    }
}

pub fn refuse_url(path: &str) -> Res<()> {
    if ["http://", "https://", "ftp://", "ftps://"].iter().any(|scheme| path.starts_with(scheme)) {
        let name = path.rsplit('/').next().unwrap_or_default();
        return Err(error!("cannot open URL '{path}': gosset does not use the network")
            .hint(format!("download the file with a browser into the working folder, and read \"{name}\"")));
    }
    Ok(())
}

/// The file beside `path` whose name is most like it.
fn nearest_file(path: &Path) -> Option<String> {
    let wanted = path.file_name()?.to_string_lossy().to_lowercase();
    let folder = path.parent().filter(|folder| folder.is_dir()).unwrap_or(Path::new(""));
    let entries = fs::read_dir(Path::new(".").join(folder)).ok()?.flatten();
    let likeness = |name: &str| {
        let name = name.to_lowercase();
        if name.starts_with(&format!("{wanted}.")) {
            1.0
        } else {
            strsim::normalized_damerau_levenshtein(&wanted, &name)
        }
    };
    let names = entries.map(|entry| entry.file_name().to_string_lossy().into_owned());
    let best = names.map(|name| (likeness(&name), name)).max_by(|a, b| a.0.total_cmp(&b.0).then(b.1.cmp(&a.1)))?;
    (best.0 >= 0.7).then(|| folder.join(best.1).display().to_string())
}

/// R's warning and error for a file that cannot be opened.
fn cannot_open(path: &str, cause: &io::Error) -> Error {
    let cause = cause.to_string();
    warn(format!("cannot open file '{path}': {}", cause.split(" (os error").next().unwrap_or_default()));
    error!("cannot open the connection")
}

fn cannot_read(path: &str, cause: &io::Error) -> Error {
    let error = cannot_open(path, cause);
    match nearest_file(&expand(path)) {
        _ if cause.kind() != io::ErrorKind::NotFound => error,
        _ if path.contains(char::is_control) => error.hint(WINDOWS_PATH_HINT),
        Some(near) => error.hint(format!("there is no file \"{path}\"; did you mean \"{near}\"?")),
        None => {
            error.hint(format!("there is no file \"{path}\"; getwd() shows the working folder, and dir() its files"))
        }
    }
}

fn decompressed(bytes: Vec<u8>) -> io::Result<Vec<u8>> {
    let mut plain = Vec::new();
    match bytes[..] {
        [0x1f, 0x8b, ..] => drop(flate2::read::MultiGzDecoder::new(&bytes[..]).read_to_end(&mut plain)?),
        [b'B', b'Z', b'h', _, b'1', b'A', b'Y', ..] => {
            bzip2::read::MultiBzDecoder::new(&bytes[..]).read_to_end(&mut plain)?;
        }
        [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => {
            lzma_rs::xz_decompress(&mut &bytes[..], &mut plain).map_err(io::Error::other)?;
        }
        _ => return Ok(bytes),
    }
    Ok(plain)
}

/// The contents of a file, unpacked if it is compressed with gzip, bzip2 or xz.
pub fn read(path: &str) -> Res<Vec<u8>> {
    refuse_url(path)?;
    let second_try =
        |cause| SECOND_FOLDER.with_borrow(|folder| fs::read(folder.as_ref()?.join(expand(path))).ok()).ok_or(cause);
    let bytes = fs::read(expand(path)).or_else(second_try).map_err(|cause| cannot_read(path, &cause))?;
    decompressed(bytes).map_err(|cause| error!("the compressed file '{path}' is damaged: {cause}"))
}

pub fn gzip(bytes: &[u8]) -> Res<Vec<u8>> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    let written = bytes.chunks(1 << 20).inspect(|_| checkpoint()).try_for_each(|piece| encoder.write_all(piece));
    written.and_then(|()| encoder.finish()).map_err(|cause| error!("cannot compress: {cause}"))
}

/// Opens a file to write to piece by piece.
pub fn open(path: &str, append: bool) -> Res<File> {
    refuse_url(path)?;
    let file = OpenOptions::new().create(true).write(true).append(append).truncate(!append).open(expand(path));
    file.map_err(|cause| cannot_open(path, &cause))
}

/// Replaces a file, which keeps its old contents if anything fails.
pub fn replace(path: &str, bytes: &[u8]) -> Res<()> {
    replace_by(path, &mut |file| file.write_all(bytes))
}

/// Something that writes the new contents of a file.
pub type Filler<'a> = &'a mut dyn FnMut(&mut File) -> io::Result<()>;

pub fn replace_by(path: &str, fill: Filler) -> Res<()> {
    refuse_url(path)?;
    swap_in(&expand(path), fill).map_err(|cause| cannot_open(path, &cause))
}

pub fn replace_path(path: &Path, bytes: &[u8]) -> io::Result<()> {
    swap_in(path, &mut |file| file.write_all(bytes))
}

/// Writes beside the file and then renames. A link is followed, and a device or pipe is written to directly.
fn swap_in(path: &Path, fill: Filler) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fill(&mut File::create(path)?);
    }
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::metadata(folder)?;
    let mut draft = tempfile::Builder::new().prefix(".gosset").make_in(folder, |draft| File::create_new(draft))?;
    fill(draft.as_file_mut())?;
    if let Some(old) = old {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.persist(&path).map(drop).map_err(|failure| failure.error)
}
