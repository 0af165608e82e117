//! Paths, folders and whole files.

use crate::data::storage::expand;
use crate::library::prelude::*;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

/// The folder of `tempdir()`, which is removed at the end.
#[derive(Default)]
struct Scratch {
    folder: Option<tempfile::TempDir>,
    names_given: u64,
}

pub fn scratch_folder(r: &mut Interp) -> Res<PathBuf> {
    let scratch = r.state::<Scratch>();
    if scratch.folder.is_none() {
        scratch.folder = tempfile::Builder::new().prefix("gosset").tempdir().ok();
    }
    scratch
        .folder
        .as_ref()
        .map(|folder| folder.path().to_owned())
        .ok_or_else(|| error!("cannot make a temporary folder"))
}

pub fn remove_scratch_folder(r: &mut Interp) {
    r.state::<Scratch>().folder = None;
}

/// A path with forward slashes, as R shows them on every system.
pub fn shown(path: &Path) -> String {
    path.to_string_lossy().trim_start_matches(r"\\?\").replace(std::path::MAIN_SEPARATOR, "/")
}

fn split(path: &str) -> (&str, &str) {
    let path = if path.len() > 1 { path.trim_end_matches('/') } else { path };
    match path.rsplit_once(std::path::is_separator) {
        Some(("", name)) => ("/", name),
        Some(parts) => parts,
        None => (if path.is_empty() { "" } else { "." }, path),
    }
}

fn split_extension(path: &str) -> (&str, &str) {
    let plain = |parts: &(&str, &str)| !parts.1.is_empty() && parts.1.chars().all(char::is_alphanumeric);
    path.rsplit_once('.').filter(plain).unwrap_or((path, ""))
}

fn all_paths(dots: &Dots) -> Res<Vec<Text>> {
    Ok(dots.values.iter().map(|value| Ok(value.labels()?.into_owned())).collect::<Res<Vec<_>>>()?.concat())
}

/// Whether it worked, with a warning if it did not.
fn attempted(what: &str, path: &str, outcome: io::Result<()>) -> bool {
    outcome.map_err(|cause| warn(format!("cannot {what} '{path}', reason '{cause}'"))).is_ok()
}

/// The paths that `*` and `?` in the last part of a path stand for.
fn matching(path: &str) -> Vec<String> {
    let (folder, name) = split(path);
    if !name.contains(['*', '?']) {
        return Vec::from_iter(expand(path).symlink_metadata().is_ok().then(|| path.to_owned()));
    }
    let pattern = regex::Regex::new(&format!("^{}$", regex::escape(name).replace(r"\*", ".*").replace(r"\?", ".")));
    let fits = |entry: &&Entry| {
        pattern.as_ref().is_ok_and(|pattern| pattern.is_match(&entry.name))
            && entry.name.starts_with('.') == name.starts_with('.')
    };
    let lead = path.strip_suffix(name).unwrap_or_default();
    entries(&expand(folder), false, true).iter().filter(fits).map(|entry| format!("{lead}{}", entry.name)).collect()
}

struct Entry {
    /// The path from the folder that was listed.
    name: String,
    is_folder: bool,
}

fn entries(folder: &Path, recursive: bool, hidden: bool) -> Vec<Entry> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = entry.file_name().to_string_lossy().into_owned();
        if !hidden && name.starts_with('.') {
            continue;
        }
        if recursive && entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            let inner = entries(&entry.path(), true, hidden).into_iter();
            found.extend(inner.map(|inner| Entry { name: format!("{name}/{}", inner.name), ..inner }));
        }
        found.push(Entry { name, is_folder: entry.path().is_dir() });
    }
    found
}

builtins!(
    /// Joins folder and file names into a path.
    ///
    /// > file.path("data", c("a.csv", "b.csv"))
    #[r("file.path(..., fsep = \"/\")")]
    fn file_path(r: &mut Interp, dots: Dots, fsep: Text) -> Res {
        if dots.values.iter().any(Value::is_empty) {
            return Ok(Value::zeros(Kind::Text, 0));
        }
        r.call("paste", dots.values.iter().map(Arg::new).chain(args!["sep" => fsep]).collect())
    }

    /// Parts of a path.
    ///
    /// > basename("data/birds.csv"); dirname("data/birds.csv"); tools::file_ext("birds.csv")
    #[r("basename(path)", with = |path| split(path).1.to_owned())]
    #[r("dirname(path)", with = |path| split(path).0.to_owned())]
    #[r("path.expand(path)", with = |path| shown(&expand(path)))]
    #[r("file_ext(path)", with = |path| split_extension(path).1.to_owned())]
    #[r("file_path_sans_ext(path)", with = |path| split_extension(path).0.to_owned())]
    fn path_part(_: &mut Interp, part: fn(&str) -> String, path: Vec<Text>) -> Value {
        path.iter().map(|path| path.map(part)).collect()
    }

    /// The full form of a path.
    ///
    /// > basename(normalizePath("datasets/."))
    #[r("normalizePath(path, winslash, mustWork = NA)", ignores = "winslash")]
    fn normalize_path(_: &mut Interp, path: Vec<Text>, must_work: Value) -> Res {
        let full = |path: &Text| match fs::canonicalize(expand(path)) {
            Ok(full) => Ok(shown(&full)),
            Err(_) if must_work.is_true() => Err(error!("path[1]=\"{path}\": No such file or directory")),
            Err(_) => Ok(path.to_string()),
        };
        path.iter().map(full).collect()
    }

    /// The working folder, in which files are looked for.
    ///
    /// > is.character(getwd())
    #[r("getwd()")]
    fn getwd(_: &mut Interp) -> Option<String> {
        env::current_dir().ok().map(|folder| shown(&folder))
    }

    /// Changes the working folder. If there is no such folder it warns and stays, so that a colleague's script runs.
    ///
    /// > old <- setwd("datasets"); file.exists("gause.csv"); setwd(old)
    #[r("setwd(dir)")]
    fn setwd(r: &mut Interp, dir: Text) -> Invisible {
        let earlier = getwd(r);
        if env::set_current_dir(expand(&dir)).is_err() {
            warn(format!("cannot change working directory to '{dir}'; staying where we are"));
        }
        Invisible(earlier.into())
    }

    /// Whether files, or folders, exist.
    ///
    /// > file.exists("datasets", "nothing.csv")
    #[r("file.exists(...)", with = Path::exists)]
    #[r("dir.exists(...)", with = Path::is_dir)]
    fn file_exists(_: &mut Interp, test: fn(&Path) -> bool, dots: Dots) -> Res {
        Ok(all_paths(&dots)?.iter().map(|path| test(&expand(path))).collect())
    }

    /// The names of the files in a folder.
    ///
    /// - `pattern`: a regular expression that the names must match.
    ///
    /// > list.files("datasets", pattern = "^us.*csv$")
    #[r(
        "list.files(path = \".\", pattern = NULL, all.files = FALSE, full.names = FALSE, recursive = FALSE, ignore.case = FALSE, include.dirs = FALSE, no.. = FALSE)"
    )]
    #[r(
        "dir(path = \".\", pattern = NULL, all.files = FALSE, full.names = FALSE, recursive = FALSE, ignore.case = FALSE, include.dirs = FALSE, no.. = FALSE)"
    )]
    fn list_files(
        r: &mut Interp,
        path: Vec<Text>,
        pattern: Option<Text>,
        all_files: bool,
        full_names: bool,
        recursive: bool,
        ignore_case: bool,
        include_dirs: bool,
        no: bool,
    ) -> Res {
        let mut names = Vec::new();
        for folder in &path {
            let mut found = entries(&expand(folder), recursive, all_files);
            found.retain(|entry| !(recursive && entry.is_folder) || include_dirs);
            if all_files && !recursive && !no {
                found.extend([".", ".."].map(|name| Entry { name: name.to_owned(), is_folder: true }));
            }
            let bases: Value = found.iter().map(|entry| split(&entry.name).1).collect();
            let fits =
                r.call("grepl", args![pattern.clone().unwrap_or_default(), bases, "ignore.case" => ignore_case])?;
            let lead = if full_names { format!("{folder}/") } else { String::new() };
            let kept = found.iter().enumerate().filter(|entry| fits.item(entry.0).is_true());
            names.extend(kept.map(|(_, entry)| format!("{lead}{}", entry.name)));
        }
        r.call("sort", args![names])
    }

    /// The folders in a folder.
    ///
    /// > list.dirs("datasets")
    #[r("list.dirs(path = \".\", full.names = TRUE, recursive = TRUE)")]
    fn list_dirs(r: &mut Interp, path: Text, full_names: bool, recursive: bool) -> Res {
        let inner = entries(&expand(&path), recursive, true).into_iter().filter(|entry| entry.is_folder);
        let names = inner.map(|entry| if full_names { format!("{path}/{}", entry.name) } else { entry.name });
        let own =
            (recursive && expand(&path).is_dir()).then(|| if full_names { path.to_string() } else { String::new() });
        r.call("sort", args![names.chain(own).collect::<Value>()])
    }

    /// The files that match a path with `*` or `?` in its last part.
    ///
    /// > Sys.glob("datasets/g*.csv")
    #[r("Sys.glob(paths)")]
    fn glob(r: &mut Interp, paths: Vec<Text>) -> Res {
        r.call("sort", args![paths.iter().flat_map(|path| matching(path)).collect::<Value>()])
    }

    /// Makes a folder.
    ///
    /// > dir.create("figures"); dir.exists("figures")
    #[r("dir.create(path, showWarnings = TRUE, recursive = FALSE, mode)", ignores = "mode")]
    fn dir_create(_: &mut Interp, path: Text, show_warnings: bool, recursive: bool) -> Invisible {
        let folder = expand(&path);
        let made = !folder.exists() && fs::DirBuilder::new().recursive(recursive).create(&folder).is_ok();
        if !made && show_warnings {
            warn(if folder.exists() {
                format!("'{path}' already exists")
            } else {
                format!("cannot create dir '{path}'")
            });
        }
        Invisible(made.into())
    }

    /// Makes empty files, or removes files.
    ///
    /// > file.create("empty.txt"); file.remove("empty.txt")
    #[r("file.create(..., showWarnings = TRUE)", with = ("create file", |path| fs::write(path, "")), ignores = "showWarnings")]
    #[r("file.remove(...)", with = ("remove file", |path| fs::remove_file(path)))]
    fn each_file(_: &mut Interp, action: (&str, fn(&Path) -> io::Result<()>), dots: Dots) -> Res {
        Ok(all_paths(&dots)?.iter().map(|path| attempted(action.0, path, action.1(&expand(path)))).collect())
    }

    /// Removes files, and with `recursive = TRUE` folders too.
    ///
    /// > file.create("draft.txt"); unlink("draft.*"); file.exists("draft.txt")
    #[r("unlink(x, recursive = FALSE, force, expand = TRUE)", ignores = "force")]
    fn unlink(_: &mut Interp, x: Vec<Text>, recursive: bool) -> Invisible {
        let remove = |path: &String| match expand(path) {
            _ if matches!(split(path).1, "." | ".." | "~" | "") => Err(io::ErrorKind::InvalidInput.into()),
            folder if recursive && folder.is_dir() => fs::remove_dir_all(folder),
            file => fs::remove_file(file),
        };
        let failures = x.iter().flat_map(|path| matching(path)).filter(|path| remove(path).is_err()).count();
        Invisible(i32::from(failures > 0).into())
    }

    /// Renames files.
    ///
    /// > file.create("a.txt"); file.rename("a.txt", "b.txt")
    #[r("file.rename(from, to)")]
    fn file_rename(_: &mut Interp, from: Vec<Text>, to: Vec<Text>) -> Res {
        if from.len() != to.len() {
            bail!("'from' and 'to' are of different lengths");
        }
        Ok(from
            .iter()
            .zip(&to)
            .map(|(from, to)| attempted("rename file", from, fs::rename(expand(from), expand(to))))
            .collect())
    }

    /// Copies files, to new names or into a folder.
    ///
    /// > file.copy("datasets/gause.csv", "copy.csv")
    #[r("file.copy(from, to, overwrite = FALSE, recursive = FALSE)")]
    fn file_copy(_: &mut Interp, from: Vec<Text>, to: Vec<Text>, overwrite: bool) -> Value {
        let copy = |(from, to): (&Text, &Text)| {
            let to = if expand(to).is_dir() { expand(to).join(split(from).1) } else { expand(to) };
            let copied = || crate::data::storage::replace_path(&to, &fs::read(expand(from))?);
            (overwrite || !to.exists()) && attempted("copy file", from, copied())
        };
        from.iter().zip(to.iter().cycle()).map(copy).collect()
    }

    /// The sizes of files, in bytes.
    ///
    /// > cat("abc", file = "small.txt"); file.size("small.txt")
    #[r("file.size(...)")]
    fn file_size(_: &mut Interp, dots: Dots) -> Res {
        Ok(all_paths(&dots)?
            .iter()
            .map(|path| expand(path).metadata().map_or(NA_REAL, |file| file.len() as f64))
            .collect())
    }

    /// The size of each file, whether it is a folder, and when it was changed.
    ///
    /// > file.info("datasets")$isdir
    #[r("file.info(..., extra_cols)", ignores = "extra_cols")]
    fn file_info(r: &mut Interp, dots: Dots) -> Res<Frame> {
        let paths = all_paths(&dots)?;
        let facts: Vec<_> = paths.iter().map(|path| expand(path).metadata().ok()).collect();
        let folders = facts.iter().map(|file| file.as_ref().map_or(NA_INT, |file| file.is_dir().into())).collect();
        let changed =
            |file: &Option<fs::Metadata>| file.as_ref()?.modified().ok()?.duration_since(std::time::UNIX_EPOCH).ok();
        let times: Value = facts.iter().map(|file| changed(file).map_or(NA_REAL, |time| time.as_secs_f64())).collect();
        let times = times.with_class(&["POSIXct", "POSIXt"]);
        Ok(Frame::new([("size", file_size(r, dots)?), ("isdir", Value::logicals(folders)), ("mtime", times)])
            .with_row_names(paths))
    }

    /// A folder for temporary files, which is removed when gosset ends.
    ///
    /// > dir.exists(tempdir())
    #[r("tempdir(check)", ignores = "check")]
    fn tempdir(r: &mut Interp) -> Res<String> {
        scratch_folder(r).map(|folder| shown(&folder))
    }

    /// An unused name for a temporary file.
    ///
    /// > file.exists(tempfile(fileext = ".csv"))
    #[r("tempfile(pattern = \"file\", tmpdir = tempdir(), fileext = \"\")")]
    fn temp_file(r: &mut Interp, pattern: Vec<Text>, tmpdir: Text, fileext: Vec<Text>) -> Value {
        let given = &mut r.state::<Scratch>().names_given;
        let name = |(pattern, extension): (&Text, &Text)| loop {
            *given += 1;
            let path = format!("{tmpdir}/{pattern}{:x}{given:06x}{extension}", std::process::id());
            if !expand(&path).exists() {
                return path;
            }
        };
        pattern.iter().cycle().zip(fileext.iter().cycle()).take(pattern.len().max(fileext.len())).map(name).collect()
    }

    /// Asks at the prompt for the path of a file.
    ///
    /// > if (interactive()) d <- read.csv(file.choose())
    #[r("file.choose(new = FALSE)")]
    fn file_choose(r: &mut Interp, new: bool) -> Res<String> {
        let cancelled =
            || error!("file choice cancelled").hint("a script cannot ask; write the file's name in its place");
        let typed = r.output.console.read_path("File (Tab completes): ").ok_or_else(cancelled)?;
        let path = typed.trim().trim_matches(['"', '\'']).replace("\\ ", " ");
        if path.is_empty() || !new && !expand(&path).exists() {
            bail!("file choice cancelled: there is no file \"{path}\"");
        }
        Ok(path)
    }
);
