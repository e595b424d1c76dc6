//! Reads a client's message, and evens out what real clients send and `tower-lsp` refuses.

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, ErrorCode, Id, Request, Response};
use tower_lsp::lsp_types::{
    DidChangeTextDocumentParams, DidOpenTextDocumentParams, InitializeParams, Url,
};

use crate::transport::mentions_text;
use crate::{surrogates, uri};

const OPEN: &str = "textDocument/didOpen";
const CHANGE: &str = "textDocument/didChange";

pub(crate) enum Incoming {
    Call(Request),
    Response(Response),
    Refused(Id, Error),
    /// A message with text that cannot be read. It may not even tell its document.
    LostText(Option<Url>, Option<Error>),
}

pub(crate) fn decode(frame: &[u8]) -> Incoming {
    let mut message = match parse(frame) {
        Ok(message) => message,
        Err(cause) if mentions_text(frame) => {
            let readable = serde_json::from_str(&String::from_utf8_lossy(frame));
            let mut message = readable.unwrap_or_default();
            uri::protect(&mut message);
            return Incoming::LostText(
                document(&message),
                Some(fault(ErrorCode::ParseError, cause)),
            );
        }
        Err(cause) => return Incoming::Refused(Id::Null, fault(ErrorCode::ParseError, cause)),
    };
    uri::protect(&mut message);
    let invalid = |id, cause| Incoming::Refused(id, fault(ErrorCode::InvalidRequest, cause));
    if message.get("method").is_none() {
        let response = serde_json::from_value(message);
        return response.map_or_else(|cause| invalid(Id::Null, cause), Incoming::Response);
    }
    even_out(&mut message);
    let id = Id::deserialize(&message["id"]).unwrap_or(Id::Null);
    let (has_text, document) = (has_text(&message), document(&message));
    match serde_json::from_value::<Request>(message) {
        Ok(call) if has_text && !is_applicable(&call) => Incoming::LostText(document, None),
        Err(_) if has_text => Incoming::LostText(document, None),
        // `tower-lsp` would leave it without an answer.
        Ok(call) if call.method().starts_with("$/") && call.id().is_some() => {
            Incoming::Refused(id, Error::method_not_found())
        }
        Ok(call) => Incoming::Call(call),
        Err(cause) => invalid(id, cause),
    }
}

fn parse(frame: &[u8]) -> serde_json::Result<Value> {
    serde_json::from_slice(frame).or_else(|_| {
        let with = |stand_in| serde_json::from_slice(&surrogates::replace_in_json(frame, stand_in));
        let message = with(|_| char::REPLACEMENT_CHARACTER.into())?;
        if has_text(&message) { with(surrogates::carried) } else { Ok(message) }
    })
}

fn fault(code: ErrorCode, cause: serde_json::Error) -> Error {
    Error { message: format!("malformed message: {cause}").into(), ..Error::new(code) }
}

fn has_text(message: &Value) -> bool {
    message["method"] == OPEN || message["method"] == CHANGE
}

fn document(message: &Value) -> Option<Url> {
    Url::deserialize(&message["params"]["textDocument"]["uri"]).ok()
}

/// `tower-lsp` drops any other without a word.
fn is_applicable(call: &Request) -> bool {
    let fits = |params| match call.method() {
        OPEN => DidOpenTextDocumentParams::deserialize(params).is_ok(),
        _ => DidChangeTextDocumentParams::deserialize(params).is_ok(),
    };
    call.id().is_none() && call.params().is_some_and(fits)
}

fn even_out(message: &mut Value) {
    let Some(fields) = message.as_object_mut() else { return };
    let params = fields.remove("params").unwrap_or_default();
    let params = match fields["method"].as_str().unwrap_or_default() {
        "initialize" => initialize_params(&params),
        "initialized" => json!({}),
        "shutdown" => Value::Null,
        "workspace/didChangeConfiguration" => json!({ "settings": params["settings"] }),
        _ => params,
    };
    if !params.is_null() {
        fields.insert("params".to_owned(), params);
    }
}

/// Only what the server reads, so that no other field can keep it from starting. The capabilities
/// go where any shape is allowed; [`capabilities`] finds them there.
fn initialize_params(params: &Value) -> Value {
    let folder = |folder: &Value| Some(json!({ "uri": folder["uri"].as_str()?, "name": "" }));
    let folders = params["workspaceFolders"].as_array();
    json!({
        "capabilities": { "experimental": params["capabilities"] },
        "initializationOptions": params["initializationOptions"],
        "processId": u32::deserialize(&params["processId"]).ok(),
        "rootUri": params["rootUri"].as_str(),
        "workspaceFolders": folders.map(|all| all.iter().filter_map(folder).collect::<Value>()),
    })
}

/// The client's capabilities, as it sent them.
pub(crate) fn capabilities(params: &InitializeParams) -> &Value {
    params.capabilities.experimental.as_ref().unwrap_or(&Value::Null)
}
