//! The process: its arguments, environment variables and clocks.

use crate::library::prelude::*;
use std::sync::LazyLock;
use std::time::{Duration, Instant};

/// What followed the script's name on the command line.
#[derive(Default)]
pub struct ScriptArguments(pub Vec<String>);

/// Environment variables that a script has set. They are its own: gosset starts no other program.
#[derive(Default)]
struct Variables(Vec<(Text, Text)>);

/// gosset keeps one clock, so the elapsed time also stands for the processor's.
fn timing(seconds: f64) -> Value {
    let seconds = (seconds * 1000.0).round() / 1000.0;
    let names = ["user.self", "sys.self", "elapsed", "user.child", "sys.child"];
    Value::from([seconds, 0.0, seconds, 0.0, 0.0]).with_names(names).with_class(&["proc_time"])
}

builtins!(
    /// The command line; with `trailingOnly`, just the arguments after the script's name.
    ///
    /// > commandArgs(trailingOnly = TRUE)
    #[r("commandArgs(trailingOnly = FALSE)")]
    fn command_args(r: &mut Interp, trailing_only: bool) -> Vec<String> {
        if trailing_only {
            r.state::<ScriptArguments>().0.clone()
        } else {
            std::env::args_os().map(|arg| arg.to_string_lossy().into_owned()).collect()
        }
    }

    /// Whether commands come from the prompt.
    ///
    /// > interactive()
    #[r("interactive()")]
    fn interactive(r: &mut Interp) -> bool {
        r.output.console.is_interactive()
    }

    /// Asks for a line at the prompt. In a script the answer is empty.
    ///
    /// > answer <- readline("Name? ")
    #[r("readline(prompt = \"\")")]
    fn readline(r: &mut Interp, prompt: Text) -> Res<String> {
        if !interactive(r) {
            say!(r, "{prompt}\n");
        }
        Ok(r.output.console.read_line(&prompt).unwrap_or_default().trim().to_owned())
    }

    /// The values of environment variables.
    ///
    /// > Sys.getenv("NO_SUCH_VARIABLE", "none")
    #[r("Sys.getenv(x, unset = \"\", names = NA)")]
    fn getenv(r: &mut Interp, x: Vec<Text>, unset: Text) -> Value {
        let own = &r.state::<Variables>().0;
        let inherited = |name: &Text| {
            std::env::vars_os().find(|entry| entry.0 == **name).map(|entry| Text::from(&*entry.1.to_string_lossy()))
        };
        let value = |name: &Text| {
            own.iter().rfind(|entry| entry.0 == *name).map(|entry| entry.1.clone()).or_else(|| inherited(name))
        };
        let values: Value = x.iter().map(|name| value(name).unwrap_or_else(|| unset.clone())).collect();
        if x.len() > 1 { values.with_names(x) } else { values }
    }

    /// Sets environment variables, for `Sys.getenv` to read.
    ///
    /// > Sys.setenv(COURSE = "stats"); Sys.getenv("COURSE")
    #[r("Sys.setenv(...)")]
    fn setenv(r: &mut Interp, dots: Dots) -> Res<Invisible> {
        for (at, value) in dots.values.iter().enumerate() {
            let name = dots.name(at).ok_or_else(|| error!("all arguments must be named"))?;
            r.state::<Variables>().0.push((name.clone(), value.labels()?.concat().into()));
        }
        Ok(Invisible(vec![true; dots.values.len()].into()))
    }

    /// The locale, which is always English with UTF-8 text.
    ///
    /// > Sys.getlocale("LC_COLLATE")
    #[r("Sys.getlocale(category = \"LC_ALL\", locale = \"\")", ignores = "category")]
    #[r("Sys.setlocale(category = \"LC_ALL\", locale = \"\")", ignores = "category")]
    fn locale(_: &mut Interp, locale: Text) -> &'static str {
        if locale.is_empty() || locale.starts_with("en") {
            return "en_US.UTF-8";
        }
        warn(format!("OS reports request to set locale to \"{locale}\" cannot be honored"));
        ""
    }

    /// Waits for some seconds.
    ///
    /// > Sys.sleep(0.01)
    #[r("Sys.sleep(time)")]
    fn sleep(r: &mut Interp, time: f64) -> Res<()> {
        let (start, total) =
            (Instant::now(), Duration::try_from_secs_f64(time).map_err(|_| error!("invalid 'time' value"))?);
        r.flush()?;
        while let Some(left) = total.checked_sub(start.elapsed()) {
            r.check_interrupt()?;
            std::thread::sleep(left.min(Duration::from_millis(20)));
        }
        Ok(())
    }

    /// A clock in seconds, for timing by subtraction.
    ///
    /// > start <- proc.time(); class(proc.time() - start)
    #[r("proc.time()")]
    fn proc_time(_: &mut Interp) -> Value {
        static START: LazyLock<Instant> = LazyLock::new(Instant::now);
        timing(START.elapsed().as_secs_f64())
    }

    /// How long some code takes, in seconds.
    ///
    /// > system.time(sum(1:1000))[["elapsed"]] < 10
    #[r("system.time(expr, gcFirst = TRUE)", ignores = "gcFirst")]
    fn system_time(r: &mut Interp, expr: Lazy) -> Res {
        let start = Instant::now();
        expr.value(r).map(|_| timing(start.elapsed().as_secs_f64()))
    }

    /// Prints a timing.
    ///
    /// > print(proc.time() * 0)
    #[r("print.proc_time(x, ...)")]
    fn print_timing(r: &mut Interp, x: Value) -> Res<Invisible> {
        r.call("print", args![x.slice(0..3).with_names(["user", "system", "elapsed"])]).map(|_| Invisible(x))
    }

    /// The version of gosset and the system that it runs on, as reports end with.
    ///
    /// > sessionInfo()$R.version$major
    #[r("sessionInfo(package = NULL)")]
    fn session_info(_: &mut Interp) -> Value {
        let platform = format!("{}-{}", std::env::consts::ARCH, std::env::consts::OS);
        list!["R.version" => crate::library::constants::constant("R.version"), "platform" => platform]
            .with_class(&["sessionInfo"])
    }

    /// Prints what `sessionInfo` found.
    ///
    /// > length(capture.output(print(sessionInfo()))) > 1
    #[r("print.sessionInfo(x, ...)", ignores = "...")]
    fn print_session(r: &mut Interp, x: Value) -> Res<Invisible> {
        let version = x.field("R.version").field("version.string");
        say!(r, "{}\nPlatform: {}\n", version.labels()?.concat(), x.field("platform").labels()?.concat());
        Ok(Invisible(x))
    }

    /// Accepted so that scripts run. gosset frees memory as it goes, and writes output without delay.
    ///
    /// > invisible(gc())
    #[r("gc(...)", ignores = "...")]
    #[r("flush.console(...)", ignores = "...")]
    fn flush(r: &mut Interp) -> Res<()> {
        r.flush()
    }
);
