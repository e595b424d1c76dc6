//! Speaks LSP to a real server over pipes.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use serde_json::{Value, json};

/// Only a broken server takes this long, even on a busy machine.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Client {
    server: Child,
    input: Option<ChildStdin>,
    messages: mpsc::Receiver<Value>,
    /// Messages that came while another was awaited.
    backlog: VecDeque<Value>,
    requests: u64,
    /// What the server said that it can do.
    pub capabilities: Value,
}

impl Client {
    /// `cache` is where the server may write. `overrides` are merged into the usual `initialize`.
    pub fn start(program: &str, cache: &Path, overrides: Value) -> Self {
        Self::start_with_flags(program, &["--stdio"], cache, overrides)
    }

    pub fn start_with_flags(program: &str, flags: &[&str], cache: &Path, overrides: Value) -> Self {
        let mut server = Command::new(program)
            .arg("lsp")
            .args(flags)
            .envs([("XDG_CACHE_HOME", cache), ("HOME", cache)])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (sender, messages) = mpsc::channel();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        thread::spawn(
            move || while read_message(&mut output).is_some_and(|m| sender.send(m).is_ok()) {},
        );
        let input = server.stdin.take();
        let mut client = Self {
            server,
            input,
            messages,
            backlog: VecDeque::new(),
            requests: 0,
            capabilities: Value::Null,
        };
        let mut params = json!({ "capabilities": {
            "textDocument": {
                "publishDiagnostics": { "relatedInformation": true, "codeDescriptionSupport": true },
                "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } } },
            },
            "experimental": { "statusNotification": true },
        }});
        merge(&mut params, overrides);
        client.capabilities = client.request("initialize", params)["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.input.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn send_body(&mut self, body: &str) {
        self.send_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send_body(
            &json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string(),
        );
    }

    /// The whole response, which may be an error.
    pub fn call(&mut self, method: &str, params: Value) -> Value {
        self.requests += 1;
        let id = self.requests;
        self.send_body(
            &json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params }).to_string(),
        );
        self.wait_for(|message| message["id"] == id && message["method"].is_null())
    }

    #[track_caller]
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let mut response = self.call(method, params);
        assert!(response["error"].is_null(), "{method}: {response}");
        response["result"].take()
    }

    /// Asks about a position, and may add further fields.
    pub fn request_at(&mut self, method: &str, uri: &str, position: Value, more: Value) -> Value {
        let mut params = json!({ "textDocument": { "uri": uri }, "position": position });
        merge(&mut params, more);
        self.request(method, params)
    }

    /// The first message that fits. The server's own requests are granted on the way.
    pub fn wait_for(&mut self, fits: impl Fn(&Value) -> bool) -> Value {
        if let Some(at) = self.backlog.iter().position(&fits) {
            return self.backlog.remove(at).unwrap();
        }
        loop {
            let message = self.messages.recv_timeout(PATIENCE).expect("the server should answer");
            if message["method"].is_string() && !message["id"].is_null() {
                self.send_body(
                    &json!({ "jsonrpc": "2.0", "id": message["id"], "result": null }).to_string(),
                );
            }
            if fits(&message) {
                return message;
            }
            self.backlog.push_back(message);
        }
    }

    pub fn open(&mut self, uri: &str, text: &str) {
        let item = json!({ "uri": uri, "languageId": "pnet", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": item }));
    }

    /// With a null range, replaces all the text.
    pub fn change(&mut self, uri: &str, version: i64, range: Value, text: &str) {
        let (document, change) =
            (json!({ "uri": uri, "version": version }), json!({ "range": range, "text": text }));
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [change] }),
        );
    }

    /// The last diagnostics of a version, once its analysis has ended. Earlier messages are dropped.
    pub fn diagnostics(&mut self, uri: &str, version: i64) -> Vec<Value> {
        let is_about = |message: &Value, method: &str| {
            message["method"] == method
                && message["params"]["uri"] == uri
                && message["params"]["version"] == version
        };
        self.wait_for(|m| is_about(m, "pnet/status") && m["params"]["state"] != "analysing");
        let last = self.backlog.iter().rfind(|m| is_about(m, "textDocument/publishDiagnostics"));
        let diagnostics = last.unwrap()["params"]["diagnostics"].as_array().unwrap().clone();
        self.backlog.retain(|message| message["params"]["uri"] != uri);
        diagnostics
    }

    /// The parameters of the notifications with this method that the server has sent by now.
    pub fn take_sent(&mut self, method: &str) -> Vec<Value> {
        self.call("no/such/method", Value::Null);
        let (taken, left): (VecDeque<_>, _) =
            self.backlog.drain(..).partition(|message| message["method"] == method);
        self.backlog = left;
        taken.into_iter().map(|mut message| message["params"].take()).collect()
    }

    /// A number in the server's `/proc/PID/status`, which only Linux has.
    pub fn status(&self, field: &str) -> Option<u64> {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.server.id())).ok()?;
        let value = status.lines().find_map(|line| line.strip_prefix(field)?.strip_prefix(':'))?;
        value.split_whitespace().next()?.parse().ok()
    }

    pub fn threads(&self) -> Option<u64> {
        self.status("Threads")
    }

    pub fn close_input(&mut self) {
        self.input = None;
    }

    pub fn exit_code(&mut self) -> Option<i32> {
        loop {
            match self.messages.recv_timeout(PATIENCE) {
                Ok(_) => {}
                Err(mpsc::RecvTimeoutError::Disconnected) => {
                    return self.server.wait().unwrap().code();
                }
                Err(mpsc::RecvTimeoutError::Timeout) => panic!("the server should end"),
            }
        }
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    output.read_line(&mut header).ok()?;
    let length: u64 = header.strip_prefix("Content-Length: ")?.trim().parse().ok()?;
    output.read_line(&mut header).ok()?;
    let mut body = Vec::new();
    output.take(length).read_to_end(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}

fn merge(into: &mut Value, from: Value) {
    match from {
        Value::Object(fields) => {
            fields.into_iter().for_each(|(key, value)| merge(&mut into[key], value))
        }
        Value::Null if !into.is_null() => {}
        value => *into = value,
    }
}

pub fn position(line: usize, character: usize) -> Value {
    json!({ "line": line, "character": character })
}

pub fn range(start: (usize, usize), end: (usize, usize)) -> Value {
    json!({ "start": position(start.0, start.1), "end": position(end.0, end.1) })
}

/// The UTF-16 position at which a piece of the text first starts.
pub fn position_of(text: &str, piece: &str) -> Value {
    let before = &text[..text.find(piece).unwrap()];
    position(
        before.matches('\n').count(),
        before.rsplit('\n').next().unwrap().encode_utf16().count(),
    )
}

/// The byte offset of a UTF-16 position.
pub fn offset(text: &str, position: &Value) -> usize {
    let [line, character] =
        ["line", "character"].map(|field| position[field].as_u64().unwrap() as usize);
    let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    let units: Vec<_> = text[start..].encode_utf16().take(character).collect();
    start + String::from_utf16(&units).unwrap().len()
}

pub fn slice<'a>(text: &'a str, range: &Value) -> &'a str {
    &text[offset(text, &range["start"])..offset(text, &range["end"])]
}

pub fn apply_edits(text: &str, edits: &Value) -> String {
    let mut result = text.to_owned();
    for edit in edits.as_array().unwrap().iter().rev() {
        let [start, end] = ["start", "end"].map(|side| offset(text, &edit["range"][side]));
        result.replace_range(start..end, edit["newText"].as_str().unwrap());
    }
    result
}
