//! Finds the name that a misspelt one was meant to be.

/// Comparisons in one compilation. With them used up, messages come without suggestions, so that
/// a file with very many errors is still checked in linear time.
const BUDGET: usize = 200_000;
/// Longer names, in bytes, are not compared.
const LONGEST: usize = 80;

#[derive(Default)]
pub(super) struct Suggester {
    spent: usize,
}

impl Suggester {
    /// The candidate whose name is closest to `wanted`, if any is close. Ties go to the first name
    /// in alphabetical order, so that the order of `candidates` does not matter.
    pub fn closest<'a, T>(
        &mut self,
        wanted: &str,
        candidates: impl Iterator<Item = (&'a str, T)>,
    ) -> Option<(&'a str, T)> {
        let wanted = wanted.to_lowercase();
        let allowed = (wanted.chars().count() / 3).min(3);
        let letters = |name: &str| name.replace(|character: char| character.is_ascii_digit(), "");
        candidates
            .take(BUDGET - self.spent)
            .inspect(|_| self.spent += 1)
            .filter(|(name, _)| name.len().max(wanted.len()) <= LONGEST)
            .filter_map(|(name, candidate)| {
                let folded = name.to_lowercase();
                let distance = strsim::osa_distance(&wanted, &folded);
                // `step 1` and `step 2` are two names, not one name and a slip.
                let numbered = || distance > 0 && letters(&wanted) == letters(&folded);
                (distance <= allowed && !numbered()).then_some((distance, name, candidate))
            })
            .min_by_key(|&(distance, name, _)| (distance, name))
            .map(|(_, name, candidate)| (name, candidate))
    }
}
