//! Messages over byte streams. `tower-lsp`'s own transport ends at the first malformed message.

use std::io::{self, BufRead, Read, Write};
use std::sync::mpsc;

use serde::Serialize;
use serde_json::{Value, json};
use tower_lsp::lsp_types::notification::Notification;

use crate::uri;

const LENGTH_HEADER: &str = "content-length:";

/// Whether the bytes may be, or be a part of, a message that opens or changes a document.
pub(crate) fn mentions_text(bytes: &[u8]) -> bool {
    let text = String::from_utf8_lossy(bytes);
    ["/didOpen\"", "/didChange\"", "\"contentChanges\""].iter().any(|sign| text.contains(sign))
}

/// The next message's body, or `None` once the input is closed.
///
/// Lines are skipped until one gives a length, which finds the way back after a broken frame.
/// `skipped` gets those that may have held a document's text.
pub(crate) fn read_frame(
    input: &mut impl BufRead,
    mut skipped: impl FnMut(Vec<u8>),
) -> io::Result<Option<Vec<u8>>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        if input.read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        if mentions_text(&line) {
            skipped(line.clone());
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        if let Some((_, digits)) = line.rsplit_once(LENGTH_HEADER) {
            length = digits.trim().parse::<u64>().ok();
        } else if let Some(length) = length
            && line.trim().is_empty()
        {
            // The buffer grows with the bytes that arrive, not with what the header claims.
            let mut body = Vec::new();
            let read = input.take(length).read_to_end(&mut body)?;
            return Ok((read as u64 == length).then_some(body));
        }
    }
}

/// Writes messages until [`Outbox::close`].
pub(crate) fn write_frames(
    messages: &mpsc::Receiver<Option<Value>>,
    output: &mut impl Write,
) -> io::Result<()> {
    while let Ok(Some(mut message)) = messages.recv() {
        uri::restore(&mut message);
        let body = message.to_string();
        write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
        output.flush()?;
    }
    Ok(())
}

/// The queue to the client. Sending never waits, so nothing can slip between a check that a result
/// is current and its publication.
#[derive(Clone)]
pub(crate) struct Outbox(mpsc::Sender<Option<Value>>);

impl Outbox {
    pub(crate) fn new() -> (Self, mpsc::Receiver<Option<Value>>) {
        let (sender, receiver) = mpsc::channel();
        (Self(sender), receiver)
    }

    pub(crate) fn send(&self, message: impl Serialize) {
        self.queue(json!(message));
    }

    fn queue(&self, message: Value) {
        // This fails only when the client has gone.
        let _ = self.0.send(Some(message));
    }

    pub(crate) fn notify<N: Notification>(&self, params: N::Params) {
        self.queue(json!({ "jsonrpc": "2.0", "method": N::METHOD, "params": params }));
    }

    /// Ends the writer, after what is queued.
    pub(crate) fn close(&self) {
        let _ = self.0.send(None);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bodies(mut input: &[u8]) -> Vec<String> {
        std::iter::from_fn(|| read_frame(&mut input, drop).unwrap())
            .map(|body| String::from_utf8(body).unwrap())
            .collect()
    }

    #[test]
    fn headers_come_in_any_case_and_order() {
        let input =
            b"content-length: 1\r\nContent-Type: x\r\n\r\naContent-Type: x\nCONTENT-LENGTH:2\n\nbc";
        assert_eq!(bodies(input), ["a", "bc"]);
    }

    #[test]
    fn a_broken_frame_costs_one_message() {
        let input = b"Content-Length: many\r\n\r\n{\xff}Content-Length: 1\r\n\r\na";
        assert_eq!(bodies(input), ["a"]);
    }

    #[test]
    fn a_huge_length_reserves_nothing() {
        assert!(bodies(b"Content-Length: 18446744073709551615\r\n\r\nshort").is_empty());
    }
}
