//! From a file's bytes to text, and back.

/// How a file was saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Encoding {
    Utf8,
    Utf8WithMark,
    Utf16LittleEndian,
    Utf16BigEndian,
}

/// Bytes that are not text in any of the encodings.
#[derive(Debug)]
pub(crate) struct Undecodable {
    /// The best reading, with U+FFFD for what made no sense.
    pub text: String,
    /// Where in `text` the trouble starts.
    pub offset: usize,
    pub cause: String,
}

impl Encoding {
    /// The bytes of `text` in this encoding, byte-order mark included.
    pub fn encode(self, text: &str) -> Vec<u8> {
        let units = || std::iter::once(0xfeff_u16).chain(text.encode_utf16());
        match self {
            Encoding::Utf8 => text.into(),
            Encoding::Utf8WithMark => format!("\u{feff}{text}").into(),
            Encoding::Utf16LittleEndian => units().flat_map(u16::to_le_bytes).collect(),
            Encoding::Utf16BigEndian => units().flat_map(u16::to_be_bytes).collect(),
        }
    }
}

/// Reads UTF-8, with or without a byte-order mark, or UTF-16 with one. It never guesses a code page.
pub(crate) fn decode(mut bytes: Vec<u8>) -> Result<(String, Encoding), Undecodable> {
    let whole_file =
        |cause: &str| Err(Undecodable { text: String::new(), offset: 0, cause: cause.to_owned() });
    match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => whole_file("it is UTF-32"),
        [0xff, 0xfe, ..] => Ok((utf16(&bytes[2..], u16::from_le_bytes)?, Encoding::Utf16LittleEndian)),
        [0xfe, 0xff, ..] => Ok((utf16(&bytes[2..], u16::from_be_bytes)?, Encoding::Utf16BigEndian)),
        [1..=0x7f, 0, 1..=0x7f, 0, ..] | [0, 1..=0x7f, 0, 1..=0x7f, ..] => {
            whole_file("it looks like UTF-16 that lacks its byte-order mark")
        }
        [b'P', b'K', 3, 4, ..] => whole_file("it is a ZIP archive, such as a word processor writes"),
        [0xef, 0xbb, 0xbf, ..] => {
            bytes.drain(..3);
            Ok((utf8(bytes)?, Encoding::Utf8WithMark))
        }
        _ => Ok((utf8(bytes)?, Encoding::Utf8)),
    }
}

fn utf8(bytes: Vec<u8>) -> Result<String, Undecodable> {
    String::from_utf8(bytes).map_err(|error| {
        let offset = error.utf8_error().valid_up_to();
        let cause = format!("the byte 0x{:02X} here is not valid in UTF-8", error.as_bytes()[offset]);
        Undecodable { text: String::from_utf8_lossy(error.as_bytes()).into_owned(), offset, cause }
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Undecodable> {
    let (pairs, odd_byte) = bytes.as_chunks();
    let mut text = String::with_capacity(pairs.len());
    let mut trouble = None;
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        if character.is_err() {
            trouble.get_or_insert((text.len(), "half of a UTF-16 character is missing here"));
        }
        text.push(character.unwrap_or(char::REPLACEMENT_CHARACTER));
    }
    if !odd_byte.is_empty() {
        trouble.get_or_insert((text.len(), "it ends in the middle of a UTF-16 character"));
    }
    match trouble {
        None => Ok(text),
        Some((offset, cause)) => Err(Undecodable { text, offset, cause: cause.to_owned() }),
    }
}
