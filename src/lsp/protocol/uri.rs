//! Between `file:` URIs and paths.

use std::path::{Path, PathBuf};

use gen_lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// `None` for another scheme, such as `untitled:`.
pub(crate) fn to_path(uri: &Uri) -> Option<PathBuf> {
    let (_, rest) = uri.0.split_once(':').filter(|(scheme, _)| scheme.eq_ignore_ascii_case("file"))?;
    let local = ["//localhost", "//"]
        .iter()
        .find_map(|host| rest.strip_prefix(host)?.starts_with('/').then(|| &rest[host.len()..]));
    Some(from_bytes(percent_decode_str(local.unwrap_or(rest)).collect()))
}

#[cfg(unix)]
fn from_bytes(bytes: Vec<u8>) -> PathBuf {
    <std::ffi::OsString as std::os::unix::ffi::OsStringExt>::from_vec(bytes).into()
}

#[cfg(not(unix))]
fn from_bytes(bytes: Vec<u8>) -> PathBuf {
    let before_drive = usize::from(matches!(bytes[..], [b'/', _, b':', ..]));
    String::from_utf8_lossy(&bytes[before_drive..]).replace('/', "\\").into()
}

/// The URI of an absolute path.
pub(crate) fn from_path(path: &Path) -> Uri {
    let bytes = if cfg!(windows) {
        let text = path.to_string_lossy().replace(r"\\?\UNC", r"\").replace(r"\\?\", "").replace('\\', "/");
        text.strip_prefix("//").map_or_else(|| format!("/{text}"), str::to_owned).into_bytes()
    } else {
        path.as_os_str().as_encoded_bytes().to_vec()
    };
    Uri(format!("file://{}", percent_encode(&bytes, ESCAPED)))
}
