//! The files that plots go to.

use crate::support::{BINARY, Outcome, project_path, workspace};
use std::fs;
use std::process::Command;
use tempfile::TempDir;

fn draw(arguments: &[&str]) -> (Outcome, TempDir) {
    let folder = workspace();
    let outcome = Outcome::of(Command::new(BINARY).args(arguments).current_dir(folder.path()));
    assert_eq!(outcome.status, Some(0), "{}", outcome.stderr);
    (outcome, folder)
}

#[test]
fn a_script_without_a_device_writes_one_pdf_or_numbered_images() {
    let code = "plot(cars); hist(precip)";
    let pdf = fs::read(draw(&["-e", code]).1.path().join("Rplots.pdf")).unwrap();
    assert!(pdf.starts_with(b"%PDF") && String::from_utf8_lossy(&pdf).contains("/Count 2"));
    let (_, folder) = draw(&["--plots", "out", "-e", code]);
    assert_eq!(fs::read_dir(folder.path().join("out")).unwrap().count(), 2);
    assert!(folder.path().join("out/plot-002.png").exists() && !folder.path().join("Rplots.pdf").exists());
    assert!(!draw(&["-e", "1"]).1.path().join("Rplots.pdf").exists());
}

#[test]
fn an_image_has_its_size_and_its_colours() {
    let code = "png('p.png', 300, 200); par(mar = rep(0, 4)); plot.new(); rect(0, 0, 0.5, 1, col = 'red'); dev.off()";
    let image = tiny_skia::Pixmap::load_png(draw(&["-e", code]).1.path().join("p.png")).unwrap();
    let colour = |x| image.pixel(x, 100).map(|pixel| [pixel.red(), pixel.green(), pixel.blue()]);
    assert_eq!((image.width(), image.height(), colour(70), colour(230)), (300, 200, Some([255, 0, 0]), Some([255; 3])));
}

#[test]
fn labels_stay_text_in_svg() {
    let code = "svg('p.svg'); plot(c(1, NA, Inf, 4), main = 'a < b', xlab = expression(mu^2)); dev.off()";
    let svg = fs::read_to_string(draw(&["-e", code]).1.path().join("p.svg")).unwrap();
    assert!(svg.contains(">a &lt; b</text>") && svg.contains(">μ</text>"));
    assert_eq!(svg.matches("<use ").count(), 2);
}

#[test]
fn an_unknown_parameter_warns_once_and_the_plot_is_drawn() {
    let (outcome, folder) = draw(&["-e", "plot(1, colour = 2); plot(2, colour = 2)"]);
    assert_eq!(outcome.stderr.matches("\"colour\" is not a graphical parameter").count(), 1);
    assert!(folder.path().join("Rplots.pdf").exists());
}

#[test]
fn the_gallery_is_drawn_without_a_word() {
    let (outcome, folder) = draw(&[project_path("docs/figures/gallery.R").to_str().unwrap()]);
    assert_eq!(outcome.stdout + &outcome.stderr, "");
    assert!(folder.path().join("distributions.png").exists());
}
