//! The time in an `after:` event, where its text is as plain as `14 days`.

/// Each unit's names, its length in seconds, and what stands around its number in ISO 8601.
const UNITS: [(&[&str], u64, [&str; 2]); 7] = [
    (&["second", "sec", "s"], 1, ["PT", "S"]),
    (&["minute", "min"], 60, ["PT", "M"]),
    (&["hour", "hr", "h"], 3_600, ["PT", "H"]),
    (&["day", "d"], 86_400, ["P", "D"]),
    (&["week", "w"], 604_800, ["P", "W"]),
    (&["month"], 2_629_746, ["P", "M"]),
    (&["year"], 31_556_952, ["P", "Y"]),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Duration {
    count: u32,
    unit: usize,
}

impl Duration {
    pub fn parse(text: &str) -> Option<Duration> {
        let word = text.trim_start_matches(|digit: char| digit.is_ascii_digit());
        let count = text[..text.len() - word.len()].parse().ok()?;
        let word = word.trim_start().to_ascii_lowercase();
        let singular = word.strip_suffix('s').filter(|stem| stem.len() > 1).unwrap_or(&word);
        Some(Duration { count, unit: UNITS.iter().position(|(names, ..)| names.contains(&singular))? })
    }

    /// `P14D` or `PT2H`, with one unit. Engines' files may have it in quotes.
    pub fn from_iso_8601(text: &str) -> Option<Duration> {
        let text = text.trim_matches(['"', '\'']);
        (0..).zip(UNITS).find_map(|(unit, (.., [before, after]))| {
            let digits =
                text.strip_prefix(before)?.strip_suffix(after).filter(|digits| !digits.starts_with('+'))?;
            Some(Duration { count: digits.parse().ok()?, unit })
        })
    }

    /// In words or in ISO 8601, as a timer takes it.
    pub fn of_timer(text: &str) -> Option<Duration> {
        Duration::parse(text).or_else(|| Duration::from_iso_8601(text))
    }

    /// With months and years of the mean length.
    pub fn seconds(self) -> u64 {
        u64::from(self.count) * UNITS[self.unit].1
    }

    pub fn iso_8601(self) -> String {
        let [before, after] = UNITS[self.unit].2;
        format!("{before}{}{after}", self.count)
    }

    /// The durations of XML Schema, which engines may go by, have no weeks.
    pub fn iso_8601_without_weeks(self) -> String {
        if UNITS[self.unit].2[1] == "W" {
            format!("P{}D", 7 * u64::from(self.count))
        } else {
            self.iso_8601()
        }
    }
}

impl std::fmt::Display for Duration {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{} {}{}", self.count, UNITS[self.unit].0[0], if self.count == 1 { "" } else { "s" })
    }
}

#[cfg(test)]
mod tests {
    use super::Duration;

    #[test]
    fn only_a_number_and_a_unit_are_a_duration() {
        let iso = |text| Duration::parse(text).map(Duration::iso_8601);
        for (text, expected) in
            [("14 days", "P14D"), ("1 Day", "P1D"), ("30min", "PT30M"), ("2 months", "P2M"), ("5 s", "PT5S")]
        {
            assert_eq!(iso(text).as_deref(), Some(expected));
        }
        for text in ["a while", "5 ms", "3 working days", "1.5 hours", "days", "99999999999 days"] {
            assert_eq!(iso(text), None, "{text}");
        }
    }
}
