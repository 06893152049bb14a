//! The QUIC interface, with the framing of the Go peer: a level, a 16-bit length, handshake bytes.
//! rustls keeps its secrets, so each set of keys is reported as a packet that it protected.

use std::io::{Read, Write};
use std::net::TcpStream;
use std::sync::Arc;

use rustls::pki_types::ServerName;
use rustls::quic::{
    ClientConnection, Connection, DirectionalKeys, KeyChange, ServerConnection, Version,
};
use rustls::quic::{HeaderProtectionKey, PacketKey, Space};
use rustls::{ClientConfig, ServerConfig};

use crate::{Report, Result};

const INITIAL: u8 = 0;
const HANDSHAKE: u8 = 2;
const APPLICATION: u8 = 3;

pub fn serve(
    socket: &mut TcpStream,
    config: Arc<ServerConfig>,
    version: Version,
    parameters: &[u8],
) -> Result<Report> {
    let connection = ServerConnection::new(config, version, parameters.to_vec())?;
    run(socket, connection.into())
}

pub fn connect(
    socket: &mut TcpStream,
    config: Arc<ClientConfig>,
    name: &ServerName<'static>,
    version: Version,
    parameters: &[u8],
) -> Result<Report> {
    let connection = ClientConnection::new(config, version, name.clone(), parameters.to_vec())?;
    run(socket, connection.into())
}

fn run(socket: &mut TcpStream, mut connection: Connection) -> Result<Report> {
    let mut report = Report::default();
    let mut level = INITIAL;
    loop {
        while flush(socket, &mut connection, &mut level, &mut report)? {}
        if matches!(connection, Connection::Server(_)) && !connection.is_handshaking() {
            break;
        }
        match read_frame(socket)? {
            Some((space, data)) => connection.read_hs_in_space(&data, space)?,
            None if connection.is_handshaking() => return Err("closed in the handshake".into()),
            None => break,
        }
    }
    if let Some(DirectionalKeys { header, packet }) = connection.zero_rtt_keys() {
        report.add_bytes("packet-early", protect(&*header, &*packet)?);
    }
    report.add_state(&connection);
    report.add_bytes(
        "parameters",
        connection.quic_transport_parameters().unwrap_or_default(),
    );
    Ok(report)
}

/// Sends what is ready at this level, and says whether the level then rose.
fn flush(
    socket: &mut TcpStream,
    connection: &mut Connection,
    level: &mut u8,
    report: &mut Report,
) -> Result<bool> {
    let mut data = Vec::new();
    let change = connection.write_hs(&mut data);
    if !data.is_empty() {
        let length = u16::try_from(data.len())?.to_be_bytes();
        socket.write_all(&[&[*level], &length[..], &data].concat())?;
    }
    match change {
        None => return Ok(false),
        Some(KeyChange::Handshake { keys }) => {
            *level = HANDSHAKE;
            report.add_bytes(
                "packet-handshake",
                protect(&*keys.local.header, &*keys.local.packet)?,
            );
        }
        Some(KeyChange::OneRtt { keys, mut next }) => {
            *level = APPLICATION;
            let DirectionalKeys { header, packet } = keys.local;
            report.add_bytes("packet-application", protect(&*header, &*packet)?);
            report.add_bytes(
                "packet-updated",
                protect(&*header, &*next.next_packet_keys().local)?,
            );
        }
    }
    Ok(true)
}

fn read_frame(socket: &mut TcpStream) -> Result<Option<(Space, Vec<u8>)>> {
    let mut level = [0];
    if socket.read(&mut level)? == 0 {
        return Ok(None);
    }
    let space = match level {
        [INITIAL] => Space::Initial,
        [HANDSHAKE] => Space::Handshake,
        _ => Space::ApplicationData,
    };
    let mut length = [0; 2];
    socket.read_exact(&mut length)?;
    let mut data = vec![0; u16::from_be_bytes(length).into()];
    socket.read_exact(&mut data)?;
    Ok(Some((space, data)))
}

/// Packet number 7 with a short header, no connection id and the payload "a packet".
fn protect(header_key: &dyn HeaderProtectionKey, packet_key: &dyn PacketKey) -> Result<Vec<u8>> {
    let mut header = [0x43, 0, 0, 0, 7];
    let mut payload = b"a packet".to_vec();
    let tag = packet_key.encrypt_in_place(7, &header, &mut payload)?;
    payload.extend(tag.as_ref());
    let [first, number @ ..] = &mut header;
    header_key.encrypt_in_place(&payload[..header_key.sample_len()], first, number)?;
    Ok([&header[..], &payload].concat())
}
