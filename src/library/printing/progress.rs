//! Progress bars that scripts draw themselves.

use crate::library::prelude::*;

/// A bar is an environment, so that it remembers how far it has been drawn.
struct Bar(Env);

impl FromArg for Bar {
    fn from_value(_: &mut Interp, value: Value, name: Symbol) -> Res<Bar> {
        let env = value.as_env().filter(|_| value.inherits("txtProgressBar"));
        env.cloned().map(Bar).ok_or_else(|| invalid(name, "a bar from txtProgressBar()", &value))
    }
}

impl Bar {
    fn get(&self, name: &str) -> Value {
        self.0.slot(Symbol::new(name)).and_then(|slot| slot.binding.settled().cloned()).unwrap_or_default()
    }

    fn number(&self, name: &str) -> f64 {
        self.get(name).number().unwrap_or(0.0)
    }

    fn advance(&self, r: &mut Interp, value: f64) -> Res<()> {
        let share = (value - self.number("min")) / (self.number("max") - self.number("min"));
        if !(0.0..=1.0).contains(&share) {
            return Ok(());
        }
        let (mark, width) = (self.get("char"), self.number("width").min(1000.0));
        let marks = |count: f64| mark.text().unwrap_or("=").repeat(count as usize);
        let blank = |count: f64| " ".repeat(crate::print::width(&marks(count)));
        let (count, percent) = ((width * share).round_ties_even(), (100.0 * share).round_ties_even());
        let drawn = self.number("drawn");
        match self.number("style") {
            3.0 if count == drawn && self.get("percent").number() == Some(percent) => {}
            3.0 => say!(r, "\r  |{}      \r  |{}{}| {percent:3}%", blank(width), marks(count), blank(width - count)),
            _ if count < drawn => say!(r, "\r{}\r{}", blank(drawn), marks(count)),
            2.0 => say!(r, "\r{}", marks(count)),
            _ => say!(r, "{}", marks(count - drawn)),
        }
        [("value", value), ("drawn", count), ("percent", percent)]
            .into_iter()
            .for_each(|(name, x)| self.0.set(name, x));
        r.flush()
    }
}

builtins!(
    /// Starts a progress bar. Style 3 shows a percentage.
    ///
    /// > bar <- txtProgressBar(0, 4, width = 8); for (i in 1:4) setTxtProgressBar(bar, i); close(bar)
    #[r(
        "txtProgressBar(min = 0, max = 1, initial = 0, char = \"=\", width = NA, title, label, style = 1)",
        ignores = "title label"
    )]
    fn progress_bar(r: &mut Interp, min: f64, max: f64, initial: f64, char: Text, width: Value, style: f64) -> Res {
        if max <= min {
            bail!("must have 'max' > 'min'");
        }
        let room = crate::value::style().width as f64 - if style == 3.0 { 10.0 } else { 0.0 };
        let usual = (room / crate::print::width(&char).max(1) as f64).trunc();
        let width = width.number().filter(|width| width.is_finite()).unwrap_or(usual);
        let state =
            list!["min" => min, "max" => max, "value" => initial, "char" => char, "width" => width, "style" => style];
        let bar = Bar(Env::from_list(&state, &Env::empty()));
        bar.advance(r, initial).map(|()| Value::from(bar.0).with_class(&["txtProgressBar"]))
    }

    /// Moves a progress bar to a value.
    ///
    /// > bar <- txtProgressBar(width = 4); setTxtProgressBar(bar, 0.5); close(bar)
    #[r("setTxtProgressBar(pb, value, title, label)", ignores = "title label")]
    fn set_progress(r: &mut Interp, pb: Bar, value: f64) -> Res<Invisible> {
        let before = pb.get("value");
        pb.advance(r, value).map(|()| Invisible(before))
    }

    /// Ends the line of a progress bar.
    ///
    /// > close(txtProgressBar(initial = 1, width = 3))
    #[r("close.txtProgressBar(con, ...)")]
    fn close_progress(r: &mut Interp, _con: Bar) -> Res<()> {
        r.write("\n")
    }
);
