//! The scripts that ship in `scripts/` print what `tests/scripts/` holds for them.
//!
//! That is R's output, except for the scripts that call functions which R does not have.

use crate::cases::check_script;
use crate::support::{check_all, files_under, project_path};

#[test]
fn shipped_scripts_print_what_is_expected() {
    let root = project_path("scripts");
    let scripts = ["lecture", "papers", "exercises"].map(|folder| files_under(&root.join(folder), "R")).concat();
    check_all(&scripts, |script| {
        let expected = project_path("tests/scripts").join(script.strip_prefix(&root).unwrap());
        check_script(script, &expected.with_extension("out"))
    });
}
