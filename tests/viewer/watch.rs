//! `andor watch`, through its socket.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use serde_json::Value;
use tempfile::TempDir;

fn step(name: &str) -> String {
    format!("and Main {{ in -> [{name}] -> out }}")
}

fn folder_with(source: &str) -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("main.andor"), source).unwrap();
    folder
}

fn command(folder: &TempDir, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_andor"));
    command.current_dir(folder.path()).args(["watch", "--no-open"]).args(arguments);
    command
}

struct Watch {
    process: Child,
    folder: TempDir,
    port: u16,
    version: String,
}

impl Watch {
    fn start(source: &str, flags: &[&str]) -> Watch {
        let folder = folder_with(source);
        let mut process = command(&folder, flags)
            .arg("main.andor")
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let mut address = String::new();
        BufReader::new(process.stdout.take().unwrap()).read_line(&mut address).unwrap();
        let port =
            address.strip_prefix("http://127.0.0.1:").unwrap().trim_end_matches(['/', '\n']).parse().unwrap();
        Watch { process, folder, port, version: String::new() }
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    fn ask(&self, line: &str, headers: &str) -> String {
        let mut socket = TcpStream::connect(("127.0.0.1", self.port)).unwrap();
        socket.set_read_timeout(Some(Duration::from_secs(60))).unwrap();
        write!(socket, "{line} HTTP/1.1\r\n{headers}Connection: close\r\n\r\n").unwrap();
        let mut answer = String::new();
        socket.read_to_string(&mut answer).unwrap();
        answer
    }

    fn get(&self, target: &str) -> String {
        self.ask(&format!("GET {target}"), &format!("Host: 127.0.0.1:{}\r\n", self.port))
    }

    /// The first new report that has `text` in its `part`. It fails if the reports stop coming.
    fn report_with(&mut self, part: &str, text: &str) -> Value {
        loop {
            let answer = self.get(&format!("/report?version={}", self.version));
            assert!(answer.starts_with("HTTP/1.1 200"), "no report with {text}: {answer}");
            let (head, body) = answer.split_once("\r\n\r\n").unwrap();
            self.version =
                head.lines().find_map(|line| line.strip_prefix("Andor-Version: ")).unwrap().to_owned();
            let report: Value = serde_json::from_str(body).unwrap();
            if report[part].to_string().contains(text) {
                return report;
            }
        }
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

#[test]
fn only_its_own_host_is_answered() {
    let watch = Watch::start(&step("Secret"), &[]);
    let port = watch.port;
    for target in ["GET /", "GET /report"] {
        for host in [format!("127.0.0.1:{port}"), format!("LocalHost:{port}")] {
            assert!(watch.ask(target, &format!("Host: {host}\r\n")).starts_with("HTTP/1.1 200"), "{host}");
        }
        for headers in [
            String::new(),
            format!("Host: other.example:{port}\r\n"),
            format!("Host: 127.0.0.1.other.example:{port}\r\n"),
            format!("Host: localhost:{port}\r\nHost: other.example\r\n"),
            "Host: 127.0.0.1\r\n".to_owned(),
            "Host: 127.0.0.1:1\r\n".to_owned(),
        ] {
            let answer = watch.ask(target, &headers);
            assert!(answer.starts_with("HTTP/1.1 403") && !answer.contains("Secret"), "{headers}: {answer}");
        }
    }
}

#[test]
fn idle_and_broken_connections_hold_up_no_other() {
    let watch = Watch::start(&step("First"), &[]);
    let mut sockets: Vec<_> =
        (0..40).map(|_| TcpStream::connect(("127.0.0.1", watch.port)).unwrap()).collect();
    sockets[0].write_all(b"\x16\x03\x01 not HTTP").unwrap();
    sockets[1].write_all(b"GET / HT").unwrap();
    for mut socket in sockets.drain(2..).rev() {
        socket.set_read_timeout(Some(Duration::from_secs(20))).unwrap();
        write!(socket, "HEAD / HTTP/1.1\r\nHost: localhost:{}\r\n\r\n", watch.port).unwrap();
        let answer = std::io::read_to_string(socket).unwrap();
        assert!(answer.starts_with("HTTP/1.1 200") && answer.ends_with("\r\n\r\n"), "{answer}");
    }
}

#[test]
fn no_file_is_served() {
    let watch = Watch::start(&step("First"), &[]);
    assert!(watch.get("/main.andor").starts_with("HTTP/1.1 404"));
    assert!(
        watch.ask("DELETE /", &format!("Host: localhost:{}\r\n", watch.port)).starts_with("HTTP/1.1 405")
    );
}

#[test]
fn saves_by_renaming_are_followed() {
    let mut watch = Watch::start(&step("Step 0"), &[]);
    watch.report_with("model", "Step 0");
    for name in ["Step 1", "Step 2"] {
        watch.write("main.andor.new", &step(name));
        fs::rename(watch.path("main.andor.new"), watch.path("main.andor")).unwrap();
        watch.report_with("model", name);
    }
    fs::rename(watch.path("main.andor"), watch.path("main.andor~")).unwrap();
    watch.report_with("errors", "cannot read `main.andor`");
    watch.write("main.andor", &step("Step 3"));
    assert_eq!(watch.report_with("model", "Step 3")["errors"].to_string(), "[]");
}

#[test]
fn a_save_that_keeps_size_and_time_is_noticed() {
    let mut watch = Watch::start(&step("Aaa"), &[]);
    watch.report_with("model", "Aaa");
    let time = fs::metadata(watch.path("main.andor")).unwrap().modified().unwrap();
    watch.write("next", &step("Bbb"));
    fs::File::options().write(true).open(watch.path("next")).unwrap().set_modified(time).unwrap();
    fs::rename(watch.path("next"), watch.path("main.andor")).unwrap();
    watch.report_with("model", "Bbb");
}

#[test]
fn imports_are_followed_even_before_they_exist() {
    let mut watch =
        Watch::start("import \"my lib/é.andor\" as lib\nand Top { in -> [Use = lib.Main] -> out }", &[]);
    assert!(watch.report_with("errors", "missing-import")["model"].is_null());
    fs::create_dir(watch.path("my lib")).unwrap();
    for name in ["Created", "Edited"] {
        watch.write("my lib/é.andor", &step(name));
        watch.report_with("model", name);
    }
}

#[test]
fn errors_come_with_the_last_good_model() {
    let mut watch = Watch::start(&step("Good"), &[]);
    let good = watch.report_with("model", "Good");
    watch.write("main.andor", "and Main {\n  in -> [A = Missing] -> out }");
    let broken = watch.report_with("errors", "Missing");
    assert_eq!((&broken["model"], &broken["errors"][0]["line"]), (&good["model"], &Value::from(2)));
    watch.write("main.andor", "");
    assert_eq!(watch.report_with("errors", "defines no net")["model"], good["model"]);
}

#[test]
fn the_flag_and_the_page_pick_a_net() {
    let watch = Watch::start(
        "and A { in -> [Alpha] -> out }\nand Ä { in -> [Umlaut] -> out }\nand B { in -> [Beta] -> out }",
        &["--net", "B"],
    );
    assert!(watch.get("/report").contains("Beta"));
    assert!(watch.get("/report?net=%C3%84").contains("Umlaut"));
    assert!(watch.get("/report?net=Gone").contains("Beta"));
}

#[test]
fn a_net_too_large_to_draw_has_its_deepest_blocks_closed() {
    let doubling = (0..60).map(|n| format!("and N{n} {{ in -> [a = N{0}] -> [b = N{0}] -> out }}\n", n + 1));
    let source = doubling.collect::<String>() + "and N60 { in -> [x] -> out }";
    let report = Watch::start(&source, &[]).report_with("model", "N0");
    assert_eq!(report["errors"].to_string(), "[]");
    // With 14 levels open there are 65,535 nodes, and with 15 there would be 131,071.
    assert_eq!(report["model"]["depth"], 14);
}

#[test]
fn wrong_usage_ends_at_once() {
    let folder = folder_with(&step("First"));
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = taken.local_addr().unwrap().port().to_string();
    for (arguments, message) in [
        (&["absent.andor"][..], "cannot read `absent.andor`"),
        (&["."], "it is a folder"),
        (&["-"], "standard input cannot be watched"),
        (&["main.andor", "--net", "Other"], "has no net called `Other`"),
        (&["main.andor", "--port", &port], "cannot listen on 127.0.0.1"),
    ] {
        let output = command(&folder, arguments).output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(2) && said.contains(message), "{arguments:?}: {said}");
    }
}
