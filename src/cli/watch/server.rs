//! The HTTP side: the page at `/`, and its reports at `/report`.
//!
//! A page asks for a report with the version that it has, and is answered when there is another.

use std::io::Cursor;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;
use std::time::{Duration, Instant};
use std::{io, thread};

use tiny_http::{Header, Method, Request, Response};

use super::preview::Preview;
use crate::cli::Failure;
use crate::emit::html;
use crate::wording;

/// A page that has waited this long is told to ask again. That also clears out closed pages.
const LONGEST_WAIT: Duration = Duration::from_secs(20);

pub(super) struct Server {
    http: tiny_http::Server,
    port: u16,
    waiting: Vec<Waiting>,
}

struct Waiting {
    request: Request,
    version: Option<String>,
    net: Option<String>,
    since: Instant,
}

impl Server {
    /// Listens on `port`, or on a free one for 0.
    pub fn bind(port: u16) -> Result<Server, Failure> {
        let listening = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).and_then(|listener| {
            let port = listener.local_addr()?.port();
            let http = tiny_http::Server::from_listener(listener, None).map_err(io::Error::other)?;
            Ok(Server { http, port, waiting: Vec::new() })
        });
        listening.map_err(|error| {
            Failure::usage(format!("cannot listen on 127.0.0.1:{port}: {}", wording::io_error(&error)))
                .with_help("choose another port with `--port`, or leave it out to get a free one")
        })
    }

    pub fn address(&self) -> String {
        format!("http://127.0.0.1:{}/", self.port)
    }

    pub fn serve_until(&mut self, deadline: Instant, preview: &mut Preview) -> Result<(), Failure> {
        while let Some(left) = deadline.checked_duration_since(Instant::now()) {
            self.answer_waiting(preview);
            let received = self.http.recv_timeout(left).map_err(|error| {
                Failure::usage(format!("cannot accept connections: {}", wording::io_error(&error)))
            })?;
            received.into_iter().for_each(|request| self.route(request));
        }
        Ok(())
    }

    fn route(&mut self, request: Request) {
        let mut hosts = request.headers().iter().filter(|header| header.field.equiv("Host"));
        let host = hosts.next().filter(|_| hosts.next().is_none());
        // A site can point a name of its own at 127.0.0.1, and would then be let in by the browser.
        if !host.is_some_and(|host| is_own_host(host.value.as_str(), self.port)) {
            return send_text(request, 403, &format!("andor answers only as {}", self.address()));
        }
        if !matches!(request.method(), Method::Get | Method::Head) {
            return send_text(request, 405, "this preview can only be read");
        }
        let (path, query) = request.url().split_once('?').unwrap_or((request.url(), ""));
        match path {
            "/" => send(
                request,
                200,
                &[("Content-Type", "text/html; charset=utf-8")],
                html::page_without_model().into_bytes().into(),
            ),
            "/report" => {
                let (version, net) = (parameter(query, "version"), parameter(query, "net"));
                self.waiting.push(Waiting { request, version, net, since: Instant::now() });
            }
            _ => send_text(request, 404, "there is no such page"),
        }
    }

    fn answer_waiting(&mut self, preview: &mut Preview) {
        for waiting in std::mem::take(&mut self.waiting) {
            let report = preview.report(waiting.net.as_deref());
            if waiting.version.as_ref() != Some(&report.version) {
                let headers = [("Content-Type", "application/json"), ("Andor-Version", &report.version)];
                send(waiting.request, 200, &headers, report.json);
            } else if waiting.since.elapsed() > LONGEST_WAIT {
                send_text(waiting.request, 204, "");
            } else {
                self.waiting.push(waiting);
            }
        }
    }
}

fn is_own_host(host: &str, port: u16) -> bool {
    let (name, written_port) = host.split_once(':').unwrap_or((host, "80"));
    (name == "127.0.0.1" || name.eq_ignore_ascii_case("localhost")) && written_port == port.to_string()
}

/// The percent-decoded value of `name` in a query.
fn parameter(query: &str, name: &str) -> Option<String> {
    let value = query.split('&').find_map(|pair| pair.strip_prefix(name)?.strip_prefix('='))?;
    let mut pieces = value.split('%');
    let mut bytes = pieces.next()?.as_bytes().to_vec();
    for piece in pieces {
        let (code, rest) = piece.split_at_checked(2)?;
        bytes.push(u8::from_str_radix(code, 16).ok()?);
        bytes.extend(rest.bytes());
    }
    String::from_utf8(bytes).ok()
}

fn send_text(request: Request, status: u16, text: &str) {
    send(request, status, &[("Content-Type", "text/plain; charset=utf-8")], text.as_bytes().into());
}

fn send(request: Request, status: u16, headers: &[(&str, &str)], body: Arc<[u8]>) {
    const ALWAYS: [(&str, &str); 3] = [
        ("Cache-Control", "no-store"),
        ("Cross-Origin-Resource-Policy", "same-origin"),
        ("X-Content-Type-Options", "nosniff"),
    ];
    let headers =
        ALWAYS.iter().chain(headers).filter_map(|&(name, value)| Header::from_bytes(name, value).ok());
    let length = Some(body.len());
    let response = Response::new(status.into(), headers.collect(), Cursor::new(body), length, None);
    // On a thread, so that a page that has stopped reading holds up no other.
    let _ =
        thread::Builder::new().spawn(move || request.respond(response.with_chunked_threshold(usize::MAX)));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_host_without_a_port_means_port_80() {
        assert!(is_own_host("localhost", 80));
        assert!(!is_own_host("localhost", 8080));
    }

    #[test]
    fn parameters_are_percent_decoded() {
        assert_eq!(parameter("version=1&net=Gr%C3%b6%C3%9Fe", "net").as_deref(), Some("Größe"));
        for broken in ["network=A", "net=%", "net=%zz", "net=%FF", "net=%aé"] {
            assert_eq!(parameter(broken, "net"), None, "{broken}");
        }
    }
}
