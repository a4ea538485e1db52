//! Numbers and lists as messages spell them.

/// `1234567` as `1,234,567`.
pub(crate) fn thousands(number: impl Into<u128>) -> String {
    let digits = number.into().to_string();
    let mut grouped = String::new();
    for (position, digit) in digits.chars().enumerate() {
        if position > 0 && (digits.len() - position).is_multiple_of(3) {
            grouped.push(',');
        }
        grouped.push(digit);
    }
    grouped
}

/// `1 place`, `2 places`. The largest `u128` stands for a count that overflowed.
pub(crate) fn counted(number: impl Into<u128>, noun: &str) -> String {
    match number.into() {
        1 => format!("1 {noun}"),
        u128::MAX => format!("more than 10^38 {noun}s"),
        number => format!("{} {noun}s", thousands(number)),
    }
}

/// `a`, `a and b`, `a, b and c`; a long list ends in `and 7 more`.
pub(crate) fn listed(items: impl ExactSizeIterator<Item = String>, conjunction: &str) -> String {
    const SHOWN: usize = 4;
    let total = items.len();
    let mut shown: Vec<String> = items.take(SHOWN).collect();
    if total > SHOWN {
        shown[SHOWN - 1] = format!("{} more", thousands((total - SHOWN + 1) as u64));
    }
    match shown.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, others)) => format!("{} {conjunction} {last}", others.join(", ")),
        None => String::new(),
    }
}

/// Users' text as a message may quote it: on one line, of bounded length, with no terminal codes.
pub(crate) fn excerpt(text: &str) -> String {
    escaped(text, 60)
}

fn escaped(text: &str, longest: usize) -> String {
    let mut shown = String::new();
    for (count, character) in text.chars().enumerate() {
        if count == longest {
            shown.push('…');
            break;
        } else if character.is_control() {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// `a → b → c → a`. The middle of a long circle is left out.
pub(crate) fn circle<T>(members: &[T], show: impl Fn(&T) -> String) -> String {
    let mut shown: Vec<String> = match members {
        [a, b, c, _, _, _, .., y, z] => vec![show(a), show(b), show(c), "…".to_owned(), show(y), show(z)],
        _ => members.iter().map(&show).collect(),
    };
    shown.extend(members.first().map(show));
    shown.join(" → ")
}

/// A path as a message may quote it.
pub(crate) fn path(path: &std::path::Path) -> String {
    escaped(&path.to_string_lossy(), 300)
}

/// The cause of an I/O error, without the system's error number.
pub(crate) fn io_error(error: &std::io::Error) -> String {
    if error.kind() == std::io::ErrorKind::IsADirectory {
        return "it is a folder".to_owned();
    }
    let text = error.to_string();
    let mut characters = text.split(" (os error").next().unwrap_or_default().chars();
    characters.next().into_iter().flat_map(char::to_lowercase).chain(characters).collect()
}
