//! Packages. There are none to install: gosset has the parts of some built in, and says so of the rest.

use crate::library::prelude::*;

/// Packages whose course functions are in the library, or that a script needs nothing from.
const BUILT_IN: [&str; 18] = [
    "base",
    "stats",
    "graphics",
    "grDevices",
    "utils",
    "datasets",
    "methods",
    "car",
    "carData",
    "MASS",
    "vegan",
    "deSolve",
    "minpack.lm",
    "readxl",
    "readr",
    "magrittr",
    "knitr",
    "tools",
];

/// Functions of R that are outside gosset's scope, by what they belong to.
const UNSUPPORTED: [(&str, &str); 8] = [
    ("S4 and R5 classes are", "setClass setGeneric setMethod setRefClass setValidity new slot @ isVirtualClass"),
    ("complex numbers are", "complex as.complex Re Im Mod Arg Conj polyroot fft"),
    ("raw bytes are", "raw as.raw charToRaw rawToChar intToBits readBin writeBin serialize"),
    ("running other programs is", "system system2 shell pipe"),
    ("the network is", "download.file socketConnection"),
    (
        "time series are",
        "ts as.ts plot.ts ts.plot window start end frequency time cycle ar arima decompose stl HoltWinters lag",
    ),
    ("dates with times of day are", "as.POSIXct as.POSIXlt strptime ISOdatetime"),
    ("this function of R is", "help.search citation smooth.spline"),
];

/// The packages that a script asked for and that gosset does not have.
#[derive(Default)]
struct Absent(Vec<Text>);

pub fn unsupported(name: Symbol) -> Option<String> {
    let (subject, _) = UNSUPPORTED.iter().find(|entry| entry.1.split(' ').any(|each| name == each))?;
    Some(format!("`{name}`: {subject} not supported by gosset"))
}

/// That a missing name may belong to a package that the script asked for.
pub fn absent_packages(r: &mut Interp) -> Option<String> {
    let absent = &r.state::<Absent>().0;
    (!absent.is_empty()).then(|| format!("it may belong to {}, which gosset does not have", absent.join(" or ")))
}

fn package_name(r: &mut Interp, package: &Lazy, character_only: bool) -> Res<Text> {
    let expr = if character_only { package.value(r)?.to_expr() } else { package.expr() };
    expr.symbol_or_text().map(Text::from).ok_or_else(|| error!("invalid package name"))
}

builtins!(
    /// Loads a package. What courses use of car, MASS, vegan, deSolve, minpack.lm, readxl and readr is built in.
    ///
    /// For any other package there is a warning, and the script goes on until it needs something from it.
    ///
    /// > library(stats)
    #[r("library(package, help, pos, lib.loc, character.only = FALSE, ...)", ignores = "pos lib.loc ...")]
    #[r(
        "require(package, lib.loc, quietly, warn.conflicts, character.only = FALSE, ...)",
        ignores = "lib.loc quietly warn.conflicts ..."
    )]
    fn library(r: &mut Interp, package: Option<Lazy>, character_only: bool) -> Res<Invisible> {
        let Some(package) = package else { return Ok(Invisible(BUILT_IN.into())) };
        let name = package_name(r, &package, character_only)?;
        let built_in = BUILT_IN.contains(&&*name);
        let absent = &mut r.state::<Absent>().0;
        if !built_in && !absent.contains(&name) {
            warn(format!("there is no package called ‘{name}’; going on without it"));
            absent.push(name);
        }
        Ok(Invisible(built_in.into()))
    }

    /// Whether a package is built in.
    ///
    /// > print(requireNamespace("stats", quietly = TRUE))
    #[r("requireNamespace(package, ..., quietly = FALSE)", ignores = "... quietly")]
    fn require_namespace(_: &mut Interp, package: Text) -> bool {
        BUILT_IN.contains(&&*package)
    }

    /// The packages that are built in.
    ///
    /// > "stats" %in% rownames(installed.packages())
    #[r("installed.packages(...)", ignores = "...")]
    fn installed_packages(_: &mut Interp) -> Value {
        Value::from(BUILT_IN).into_matrix(BUILT_IN.len(), 1, BUILT_IN, "Package")
    }

    /// Does nothing: gosset has no packages to install.
    ///
    /// > if (FALSE) install.packages("car")
    #[r("install.packages(...)")]
    #[r("update.packages(...)")]
    fn install_packages(_: &mut Interp, _dots: LazyDots) -> () {
        note(
            "nothing was installed: gosset has no packages, and what courses use of car, MASS, vegan and deSolve is built in",
        );
    }

    /// A function or data set of the library, even if a variable hides it.
    ///
    /// > stats::median(1:3)
    #[r("`::`(pkg, name)")]
    #[r("`:::`(pkg, name)")]
    fn qualified(r: &mut Interp, pkg: Lazy, name: Lazy) -> Res {
        let package = package_name(r, &pkg, false)?;
        let name = name.expr().symbol_or_text().ok_or_else(|| error!("bad variable name"))?;
        let pipe = name == "%>%";
        if !BUILT_IN.contains(&&*package) && !pipe {
            return Err(error!("there is no package called ‘{package}’")
                .hint(format!("gosset has parts of {}", BUILT_IN[7..].join(", "))));
        }
        let absent = error!("'{name}' is not an exported object from 'namespace:{package}'");
        r.find(name, &r.base.clone())?.ok_or_else(|| {
            absent.hint(unsupported(name).unwrap_or_else(|| format!("gosset has only part of {package}")))
        })
    }
);
