//! `andor fmt` on files.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Output, Stdio};

use crate::support::BINARY;

const UNTIDY: &str = "or É{in->[😀]->out}\r\n";
const TIDY: &str = "or É {\r\n    in -> [😀] -> out\r\n}\r\n";
const BROKEN: &str = "or  A { in -> [a -> out }";

fn fmt(folder: &Path, arguments: &[&str], input: &str) -> Output {
    let mut command = Command::new(BINARY);
    command.arg("fmt").args(arguments).current_dir(folder);
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    child.wait_with_output().unwrap()
}

fn encodings(text: &str) -> [Vec<u8>; 4] {
    let marked = format!("\u{feff}{text}");
    let utf16 = |bytes: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(bytes).collect();
    [text.into(), marked.clone().into(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)]
}

#[test]
fn a_file_keeps_its_encoding_its_mark_and_its_line_ends() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.andor");
    for (before, after) in encodings(UNTIDY).into_iter().zip(encodings(TIDY)) {
        fs::write(&path, before).unwrap();
        assert_eq!(fmt(folder.path(), &["."], "").status.code(), Some(0));
        assert_eq!(fs::read(&path).unwrap(), after);
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_broken_file_is_left_alone_and_the_others_are_formatted() {
    let folder = tempfile::tempdir().unwrap();
    let files: [(&str, &[u8]); 3] =
        [("a.andor", BROKEN.as_bytes()), ("b.andor", b"or  A { [caf\xe9] }"), ("c.andor", UNTIDY.as_bytes())];
    for (name, bytes) in files {
        fs::write(folder.path().join(name), bytes).unwrap();
    }
    let output = fmt(folder.path(), &["."], "");
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("`]` is missing"));
    let after = files.map(|(name, _)| fs::read(folder.path().join(name)).unwrap());
    assert_eq!(after, [files[0].1, files[1].1, TIDY.as_bytes()]);
    assert_eq!(fmt(folder.path(), &["missing.andor", "a.andor"], "").status.code(), Some(2));
}

#[test]
fn check_names_the_files_and_changes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let untidy = format!("// fine\r\n{UNTIDY}");
    fs::write(folder.path().join("a.andor"), &untidy).unwrap();
    fs::write(folder.path().join("b.andor"), TIDY).unwrap();
    let output = fmt(folder.path(), &["--check", "a.andor", "b.andor"], "");
    assert_eq!((output.status.code(), &output.stdout[..]), (Some(1), &b"a.andor:2: not formatted\n"[..]));
    assert_eq!(fs::read_to_string(folder.path().join("a.andor")).unwrap(), untidy);
    assert_eq!(fmt(folder.path(), &["--check", "b.andor"], "").status.code(), Some(0));
}

#[test]
fn a_dash_filters_standard_input() {
    for (input, status, expected) in [(UNTIDY, 0, TIDY), (TIDY, 0, TIDY), (BROKEN, 1, "")] {
        let output = fmt(Path::new("."), &["-"], input);
        assert_eq!((output.status.code(), &output.stdout[..]), (Some(status), expected.as_bytes()));
    }
}

#[cfg(unix)]
#[test]
fn a_file_is_replaced_whole_and_only_if_it_changes() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let (file, link) = (folder.path().join("a.txt"), folder.path().join("link.andor"));
    fs::write(&file, UNTIDY).unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&file, &link).unwrap();
    let reader = fs::File::open(&file).unwrap();
    fmt(folder.path(), &["link.andor"], "");
    assert_eq!(std::io::read_to_string(reader).unwrap(), UNTIDY, "it was written in place");
    assert_eq!(fs::read_to_string(&file).unwrap(), TIDY);
    let metadata = fs::metadata(&file).unwrap();
    assert!(link.is_symlink() && metadata.mode() & 0o777 == 0o640);
    fmt(folder.path(), &["link.andor"], "");
    assert_eq!(fs::metadata(&file).unwrap().ino(), metadata.ino());
}
