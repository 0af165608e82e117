//! The prompt, through a real pseudo-terminal.
#![cfg(unix)]

use crate::support::{BINARY, workspace};
use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};
use std::io::{Read, Write};
use std::path::Path;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

const UP: &str = "\x1b[A";
const LEFT: &str = "\x1b[D";

struct Prompt {
    keys: Box<dyn Write + Send>,
    received: Receiver<Vec<u8>>,
    screen: vt100::Parser,
    raw: String,
    child: Box<dyn Child + Send + Sync>,
    _master: Box<dyn MasterPty + Send>,
}

impl Prompt {
    fn start(folder: &Path, variables: &[(&str, &str)]) -> Prompt {
        let pair = native_pty_system().openpty(PtySize { rows: 100, cols: 70, ..PtySize::default() }).unwrap();
        let mut command = CommandBuilder::new(BINARY);
        command.env_clear();
        command.cwd(folder);
        command.env("GOSSET_HISTORY", folder.join("history"));
        [("TERM", "xterm")].iter().chain(variables).for_each(|(name, value)| command.env(name, value));
        let (child, mut reader) = (pair.slave.spawn_command(command).unwrap(), pair.master.try_clone_reader().unwrap());
        let (sender, received) = channel();
        std::thread::spawn(move || {
            let mut buffer = [0; 4096];
            while let Ok(count @ 1..) = reader.read(&mut buffer) {
                let _ = sender.send(buffer[..count].to_vec());
            }
        });
        let (keys, screen) = (
            pair.master.take_writer().unwrap(),
            vt100::Parser::new(100.try_into().unwrap(), 70.try_into().unwrap(), 0),
        );
        let mut prompt = Prompt { keys, received, screen, raw: String::new(), child, _master: pair.master };
        prompt.ready("q() to leave");
        prompt
    }

    fn press(&mut self, keys: &str) -> &mut Prompt {
        self.keys.write_all(keys.as_bytes()).unwrap();
        self
    }

    fn until(&mut self, wanted: &str, holds: impl Fn(&str) -> bool) -> &mut Prompt {
        while !holds(&self.screen.screen().contents()) {
            let bytes = self.received.recv_timeout(Duration::from_secs(20));
            let bytes = bytes.unwrap_or_else(|_| panic!("no {wanted:?} in:\n{}", self.screen.screen().contents()));
            self.screen.process(&bytes);
            self.raw += &String::from_utf8_lossy(&bytes);
        }
        self
    }

    fn sees(&mut self, text: &str) -> &mut Prompt {
        self.until(text, |screen| screen.contains(text))
    }

    /// Waits for some text, and for an empty prompt after it.
    fn ready(&mut self, text: &str) -> &mut Prompt {
        self.until(text, |screen| screen.contains(text) && screen.trim_end().ends_with("\n>"))
    }

    fn quit(&mut self) {
        self.press("q()\r");
        assert!(self.child.wait().unwrap().success());
    }
}

impl Drop for Prompt {
    fn drop(&mut self) {
        let _ = self.child.kill();
    }
}

#[test]
fn a_command_of_several_lines_is_recalled_and_edited_as_one() {
    let folder = workspace();
    let mut prompt = Prompt::start(folder.path(), &[]);
    prompt.press("sum(1,\r").sees("\n+").press("2)\r").ready("[1] 3");
    prompt.press(UP).press(LEFT).press("0\r").ready("[1] 21").quit();
}

#[test]
fn tab_completes_and_the_open_call_shows_its_usage() {
    let folder = workspace();
    let mut prompt = Prompt::start(folder.path(), &[]);
    prompt.press("birds <- data.frame(wingspan = 1:3, mass = 4:6); 'made'\r").ready("[1] \"made\"");
    for (typed, completed) in [
        ("shapiro.t\t", "> shapiro.test"),
        ("bird\t$wi\t", "> birds$wingspan"),
        ("t.test(x, conf.l\t", "conf.level = "),
        ("lm(mass ~ wings\t", "mass ~ wingspan"),
        ("read.csv(\"datas\tson\t", "datasets/sonno.csv"),
        ("rnorm(", "# rnorm(n, mean = 0, sd = 1)"),
    ] {
        prompt.press(typed).sees(completed).press("\x03").ready("");
    }
    assert!(prompt.raw.contains("\x1b[34mrnorm") && prompt.raw.contains("\x1b[1;4m("));
}

#[test]
fn a_transcript_can_be_pasted() {
    let folder = workspace();
    let mut prompt = Prompt::start(folder.path(), &[]);
    prompt.press("\x1b[200~> x <- c(1,\n+ 2)\n> x * 100\n[1] 7 7\x1b[201~\r").ready("[1] 100 200");
    prompt.press("> y <- c(3,\r").sees("c(3,\n+").press("+ 4)\r").ready("+ 4)").press("y * 100\r").ready("[1] 300 400");
    assert!(!prompt.screen.screen().contents().contains("Error"));
}

#[test]
fn long_work_shows_progress_and_ctrl_c_keeps_the_variables() {
    let folder = workspace();
    let mut prompt = Prompt::start(folder.path(), &[]);
    prompt.press("x <- 41; repeat {}\r").sees("working").press("\x03").ready("Interrupted");
    prompt.press("cat(x + 1)\r").ready("\n42");
    assert!(!prompt.screen.screen().contents().contains("working"));
}

#[test]
fn ctrl_c_stops_long_builtins_and_cleans_up_after_them() {
    let folder = workspace();
    let mut prompt = Prompt::start(folder.path(), &[]);
    prompt.press("x <- runif(1e6); m <- matrix(x, 1000); f <- function(job) { on.exit(n <<- n + 1); job }; n <- 0\r");
    let jobs = [
        "cor(x, x, method = 'kendall')",
        "svd(cbind(m, m) %x% diag(2))",
        "capture.output(qtukey(x, 5, 10))",
        "chisq.test(diag(9) + 5, simulate.p.value = TRUE, B = 1e9)",
        "try(sample(1e6, prob = x))",
        "lowess(x, x, delta = 0)",
    ];
    for (done, job) in jobs.into_iter().enumerate() {
        prompt.press(&format!("x <- f({job})\r")).sees("working").press("\x03");
        prompt.until("the interrupt", |screen| screen.matches("Interrupted").count() > done);
        prompt.ready("").press("cat(n, length(x), sys.nframe())\r").ready(&format!("\n{} 1000000 0", done + 1));
    }
}

#[test]
fn two_prompts_at_once_lose_no_history() {
    let folder = workspace();
    let mut prompts = [(); 2].map(|()| Prompt::start(folder.path(), &[]));
    for turn in 0..4 {
        prompts[turn % 2].press(&format!("{turn} + 100\r")).ready(&format!("[1] 10{turn}"));
    }
    prompts.iter_mut().for_each(Prompt::quit);
    let history = std::fs::read_to_string(folder.path().join("history")).unwrap();
    assert!((0..4).all(|turn| history.contains(&format!("{turn} + 100"))), "{history}");
    Prompt::start(folder.path(), &[]).press(UP).press(UP).press("\r").ready("[1] 103");
}

#[test]
fn the_prompt_follows_the_terminal() {
    let folder = workspace();
    let mut prompt = Prompt::start(folder.path(), &[("NO_COLOR", "1")]);
    prompt.press("getOption('width')\r").ready("[1] 70");
    prompt.press("x <- 1; absent\r").ready("not found").press("variables(); savehistory('s.R')\r").ready("numeric");
    assert_eq!(std::fs::read_to_string(folder.path().join("s.R")).unwrap(), "getOption('width')\nx <- 1\n");
    prompt.press("dim(read.csv(file.choose()))\r").sees("File").press("datasets/son\t\r").ready("[1] 30  4");
    assert!(!prompt.raw.contains("\x1b[34m"));
}

#[test]
fn a_plot_appears_at_once() {
    let folder = workspace();
    Prompt::start(folder.path(), &[]).press("plot(cars)\r").ready("plot-1.png").sees("speed").sees("⠤").quit();
    for (protocol, start) in [("kitty", "\x1b_Ga=T"), ("iterm", "\x1b]1337;File"), ("sixel", "\x1bPq")] {
        let mut prompt = Prompt::start(folder.path(), &[("GOSSET_GRAPHICS", protocol)]);
        assert!(prompt.press("plot(cars); 'drawn'\r").ready("[1] \"drawn\"").raw.contains(start), "{protocol}");
    }
    assert!(!folder.path().join("Rplots.pdf").exists());
}
