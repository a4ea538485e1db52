//! Output is written whole or not at all, and never over an input.

use std::io::Read;

use crate::support::Folder;

const SMALL: &str = "net A = [a]";

/// About a hundred thousand nodes, far more than a pipe holds.
fn large() -> String {
    let level = |level| format!("and L{level} {{ in -> [a = L{0}] -> [b = L{0}] -> out }}\n", level + 1);
    (0..16).map(level).collect::<String>() + "net L16 = [x]"
}

#[test]
fn a_failed_build_leaves_the_old_output() {
    let folder = Folder::with("a.dot", "old");
    folder.write("bad.andor", "or A {");
    folder.write("a.andor", "net A = pc([a])");
    folder.run("build bad.andor -o a.dot").fails(1, "never closed");
    folder.run("build a.andor -o a.dot --max-size 2").fails(1, "--max-size");
    assert_eq!(folder.read("a.dot"), "old");
    assert_eq!(folder.names(), ["a.andor", "a.dot", "bad.andor"]);
}

#[test]
fn no_input_is_overwritten() {
    let folder = Folder::with("lib.andor", SMALL);
    folder.write("a.andor", "import \"lib.andor\"\nnet B = lib.A");
    for target in ["a.andor", "./a.andor", "lib.andor"] {
        folder.run(&format!("build a.andor --format dot -o {target}")).fails(2, "is an input");
    }
    assert_eq!(folder.read("lib.andor"), SMALL);
}

#[test]
fn a_missing_folder_or_a_read_only_file_is_an_error() {
    let folder = Folder::with("a.andor", SMALL);
    folder.run("build a.andor -o nowhere/a.dot").fails(2, "cannot write `nowhere/a.dot`");
    folder.write("a.dot", "old");
    let mut permissions = folder.path("a.dot").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(folder.path("a.dot"), permissions).unwrap();
    folder.run("build a.andor -o a.dot").fails(2, "read-only");
    assert_eq!(folder.read("a.dot"), "old");
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let folder = Folder::with("a.andor", large());
    for arguments in ["build a.andor", "build a.andor --format json", "generate --nodes 50000"] {
        let mut child = folder.command(arguments.split(' ')).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{arguments}: {output:?}");
    }
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{PermissionsExt, symlink};
    use std::process::{Command, Stdio};

    use super::*;
    use crate::support::{Run, finish};

    /// Runs a shell script in which `$0` is the binary.
    fn shell(folder: &Folder, script: &str) -> Run {
        let mut command = Command::new("sh");
        command.args(["-c", script, env!("CARGO_BIN_EXE_andor")]).current_dir(folder.path(""));
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        finish(command, "")
    }

    #[test]
    fn a_write_that_fails_midway_leaves_the_old_output() {
        let folder = Folder::with("a.andor", large());
        folder.write("a.json", "old");
        // A cap on file size fails a write just as a full disk does.
        shell(&folder, "trap '' XFSZ; ulimit -f 64; exec \"$0\" build a.andor -o a.json")
            .fails(2, "cannot write");
        assert_eq!(folder.read("a.json"), "old");
        assert_eq!(folder.names(), ["a.andor", "a.json"]);
    }

    #[test]
    fn an_interrupt_leaves_the_old_output_and_nothing_else() {
        let folder = Folder::with("a.andor", large().replace("L16 = [x]", "L16 = pc(tc(pc(tc(pc([x])))))"));
        folder.write("a.dot", "old");
        let mut child = folder.command(["build", "a.andor", "-o", "a.dot"]).spawn().unwrap();
        while folder.names().len() < 3 {
            assert!(child.try_wait().unwrap().is_none(), "it ended before it could be interrupted");
            std::thread::yield_now();
        }
        shell(&folder, &format!("kill -INT {}", child.id())).output();
        assert_eq!(child.wait().unwrap().code(), Some(130));
        assert_eq!(folder.read("a.dot"), "old");
        assert_eq!(folder.names(), ["a.andor", "a.dot"]);
    }

    #[test]
    fn a_symbolic_link_stays_a_link_and_its_file_keeps_its_mode() {
        let folder = Folder::with("a.andor", SMALL);
        folder.write("real/a.dot", "old");
        std::fs::set_permissions(folder.path("real/a.dot"), PermissionsExt::from_mode(0o640)).unwrap();
        symlink("real/a.dot", folder.path("link.dot")).unwrap();
        symlink("a.andor", folder.path("input.dot")).unwrap();
        folder.run("build a.andor -o link.dot").output();
        assert!(folder.path("link.dot").is_symlink() && folder.read("real/a.dot").starts_with("digraph"));
        assert_eq!(folder.path("real/a.dot").metadata().unwrap().permissions().mode() & 0o777, 0o640);
        folder.run("build a.andor -o input.dot").fails(2, "is an input");
    }

    #[test]
    fn devices_and_pipes_are_written_to() {
        let folder = Folder::with("a.andor", SMALL);
        assert_eq!(folder.run("build a.andor -o /dev/null").output(), "");
        assert!(folder.run("build a.andor -o /dev/stdout").output().starts_with("digraph"));
        let through_pipe =
            shell(&folder, "mkfifo p.dot; \"$0\" build a.andor -o p.dot & cat p.dot; test -p p.dot");
        assert!(through_pipe.output().starts_with("digraph"));
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_full_device_is_an_error() {
        let folder = Folder::with("a.andor", SMALL);
        folder.run("build a.andor -o /dev/full").fails(2, "cannot write");
        shell(&folder, "\"$0\" build a.andor > /dev/full").fails(2, "cannot write to standard output");
    }
}
