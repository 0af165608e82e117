//! Colours: by name, by hexadecimal code, and from the HSV and HCL models.

/// The X11 colour names as R lists them, each with its code.
const NAMES: &str = include_str!("assets/colours.txt");

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Colour {
    pub red: u8,
    pub green: u8,
    pub blue: u8,
    pub alpha: u8,
}

pub fn names() -> impl Iterator<Item = &'static str> {
    NAMES.lines().filter_map(|line| line.split(' ').next())
}

/// An intensity from 0 to 1 as a byte.
pub fn byte(level: f64) -> u8 {
    (255.0 * level + 0.5) as u8
}

impl Colour {
    pub const BLACK: Colour = Colour::grey(0);
    pub const WHITE: Colour = Colour::grey(255);
    pub const NONE: Colour = Colour { alpha: 0, ..Colour::WHITE };

    pub const fn grey(level: u8) -> Colour {
        Colour { red: level, green: level, blue: level, alpha: 255 }
    }

    pub fn rgb(red: f64, green: f64, blue: f64) -> Colour {
        Colour { red: byte(red), green: byte(green), blue: byte(blue), alpha: 255 }
    }

    pub fn channels(self) -> [u8; 4] {
        [self.red, self.green, self.blue, self.alpha]
    }

    pub fn is_visible(self) -> bool {
        self.alpha > 0
    }

    fn from_hex(digits: &str) -> Option<Colour> {
        let each = if digits.len() <= 4 { 1 } else { 2 };
        let channel = |at: usize| {
            let level = u8::from_str_radix(digits.get(at * each..(at + 1) * each)?, 16).ok()?;
            Some(if each == 1 { level * 17 } else { level })
        };
        let alpha = match digits.len() {
            3 | 6 => 255,
            4 | 8 => channel(3)?,
            _ => return None,
        };
        Some(Colour { red: channel(0)?, green: channel(1)?, blue: channel(2)?, alpha })
    }

    /// A name, in which case and spaces do not matter, or `#RRGGBB` with or without an opacity.
    pub fn parse(text: &str) -> Option<Colour> {
        match text {
            "black" => Some(Colour::BLACK),
            "transparent" | "NA" => Some(Colour::NONE),
            _ if text.starts_with('#') => Colour::from_hex(&text[1..]),
            _ => {
                let key = format!("{} ", text.replace(' ', "").to_ascii_lowercase());
                let at = memchr::memmem::find_iter(NAMES.as_bytes(), &key)
                    .find(|&at| at == 0 || NAMES.as_bytes()[at - 1] == b'\n')?;
                Colour::from_hex(NAMES.get(at + key.len()..at + key.len() + 6)?)
            }
        }
    }

    pub fn hex(self, with_alpha: bool) -> String {
        let alpha = if with_alpha { format!("{:02X}", self.alpha) } else { String::new() };
        format!("#{:02X}{:02X}{:02X}{alpha}", self.red, self.green, self.blue)
    }

    /// Each argument is from 0 to 1.
    pub fn hsv(hue: f64, saturation: f64, value: f64) -> Colour {
        let (sector, within) = ((hue * 6.0).floor(), (hue * 6.0).fract());
        let [low, falling, rising] = [1.0, within, 1.0 - within].map(|share| value * (1.0 - saturation * share));
        match sector as i32 % 6 {
            0 => Colour::rgb(value, rising, low),
            1 => Colour::rgb(falling, value, low),
            2 => Colour::rgb(low, value, rising),
            3 => Colour::rgb(low, falling, value),
            4 => Colour::rgb(rising, low, value),
            _ => Colour::rgb(value, low, falling),
        }
    }

    /// Polar CIE-LUV under the D65 white, with the hue in degrees, clamped to sRGB.
    pub fn hcl(hue: f64, chroma: f64, luminance: f64) -> Colour {
        if luminance <= 0.0 {
            return Colour::BLACK;
        }
        let y = if luminance > 7.999592 { ((luminance + 16.0) / 116.0).powi(3) } else { luminance / 903.3 };
        let u = chroma * hue.to_radians().cos() / (13.0 * luminance) + 0.1978398;
        let v = chroma * hue.to_radians().sin() / (13.0 * luminance) + 0.4683363;
        let x = 9.0 * y * u / (4.0 * v);
        let z = -x / 3.0 - 5.0 * y + 3.0 * y / v;
        let encoded = |level: f64| if level > 0.00304 { 1.055 * level.powf(1.0 / 2.4) - 0.055 } else { 12.92 * level };
        Colour::rgb(
            encoded(3.240479 * x - 1.537150 * y - 0.498535 * z),
            encoded(-0.969256 * x + 1.875992 * y + 0.041556 * z),
            encoded(0.055648 * x - 0.204043 * y + 1.057311 * z),
        )
    }
}
