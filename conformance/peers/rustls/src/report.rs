//! What one connection negotiated, as words of the form key=value.

use std::fmt::{self, Display};

use rustls::{CommonState, HandshakeKind};

use crate::compression;

#[derive(Default)]
pub struct Report(Vec<String>);

impl Report {
    pub fn add(&mut self, key: &str, value: impl Display) {
        self.0.push(format!("{key}={value}"));
    }

    pub fn add_bytes(&mut self, key: &str, value: impl AsRef<[u8]>) {
        self.add(key, hex::encode(value));
    }

    pub fn add_state(&mut self, state: &CommonState) {
        if let Some(version) = state.protocol_version() {
            self.add("version", u16::from(version));
        }
        if let Some(suite) = state.negotiated_cipher_suite() {
            self.add("suite", u16::from(suite.suite()));
        }
        if let Some(group) = state.negotiated_key_exchange_group() {
            self.add("group", u16::from(group.name()));
        }
        let kind = state.handshake_kind();
        self.add("resumed", kind == Some(HandshakeKind::Resumed));
        self.add(
            "retried",
            kind == Some(HandshakeKind::FullWithHelloRetryRequest),
        );
        self.add(
            "alpn",
            state.alpn_protocol().unwrap_or_default().escape_ascii(),
        );
        self.add(
            "peer-certificates",
            state.peer_certificates().unwrap_or_default().len(),
        );
        self.add("inflated", compression::take_count());
    }
}

impl Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0.join(" "))
    }
}
