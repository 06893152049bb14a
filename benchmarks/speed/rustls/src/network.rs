//! A client, the servers that it visits, and the buffers between them.

use std::error::Error;
use std::fs;
use std::io::{Read, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use rustls::crypto::CryptoProvider;
use rustls::crypto::aws_lc_rs::{self, Ticketer, cipher_suite, kx_group};
use rustls::pki_types::PrivatePkcs8KeyDer;
use rustls::{
    ClientConfig, ClientConnection, Connection, HandshakeKind, RootCertStore, ServerConfig,
    ServerConnection,
};

pub type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

const LEAVES: usize = 1024;
const NAMES: usize = 4096;
const TICKETS: usize = 2;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Full,
    Afresh,
    Resumed,
    Hybrid,
}

pub struct Network {
    kind: Kind,
    client: Arc<ClientConfig>,
    servers: Vec<Arc<ServerConfig>>,
    visits: AtomicUsize,
}

pub struct Link {
    client: Connection,
    server: Connection,
}

impl Network {
    pub fn new(folder: &Path, kind: Kind) -> Result<Self> {
        let provider = Arc::new(CryptoProvider {
            cipher_suites: vec![cipher_suite::TLS13_AES_128_GCM_SHA256],
            kx_groups: vec![match kind {
                Kind::Hybrid => kx_group::X25519MLKEM768,
                _ => kx_group::X25519,
            }],
            ..aws_lc_rs::default_provider()
        });
        let mut roots = RootCertStore::empty();
        roots.add(fs::read(folder.join("root.crt"))?.into())?;
        let client = ClientConfig::builder_with_provider(provider.clone())
            .with_safe_default_protocol_versions()?
            .with_root_certificates(roots)
            .with_no_client_auth();

        let mut servers = Vec::new();
        for leaf in 0..if kind == Kind::Afresh { LEAVES } else { 1 } {
            let certificate = fs::read(folder.join(format!("{leaf}.crt")))?;
            let key = PrivatePkcs8KeyDer::from(fs::read(folder.join(format!("{leaf}.key")))?);
            let mut server = ServerConfig::builder_with_provider(provider.clone())
                .with_safe_default_protocol_versions()?
                .with_no_client_auth()
                .with_single_cert(vec![certificate.into()], key.into())?;
            server.ticketer = Ticketer::new()?;
            server.send_tls13_tickets = TICKETS;
            servers.push(Arc::new(server));
        }
        Ok(Self {
            kind,
            client: Arc::new(client),
            servers,
            visits: AtomicUsize::new(0),
        })
    }

    /// Shakes hands, sends a byte to the client, and checks the kind of the handshake.
    pub fn connect(&self, wire: &mut Wire) -> Result<Link> {
        let visit = self.visits.fetch_add(1, Ordering::Relaxed);
        let resumes = self.kind == Kind::Resumed;
        let host = format!("h{}.bench.test", if resumes { 0 } else { visit % NAMES });
        let config = self.servers[visit % self.servers.len()].clone();

        let mut lap = Instant::now();
        let mut client = ClientConnection::new(self.client.clone(), host.try_into()?)?.into();
        charge(&mut wire.client_time, &mut lap);
        let mut server: Connection = ServerConnection::new(config)?.into();
        while server.is_handshaking() {
            wire.exchange(&mut client)?;
            charge(&mut wire.client_time, &mut lap);
            wire.exchange(&mut server)?;
            charge(&mut wire.server_time, &mut lap);
        }
        wire.send(&mut server, &[0])?;
        charge(&mut wire.server_time, &mut lap);
        wire.receive(&mut client, 1)?;
        charge(&mut wire.client_time, &mut lap);

        let expected = if resumes && visit > 0 {
            HandshakeKind::Resumed
        } else {
            HandshakeKind::Full
        };
        if client.handshake_kind() != Some(expected) {
            return Err(format!("the handshake was not {expected:?}").into());
        }
        Ok(Link { client, server })
    }
}

fn charge(account: &mut Duration, lap: &mut Instant) {
    let now = Instant::now();
    *account += now - *lap;
    *lap = now;
}

#[derive(Default)]
pub struct Wire {
    pub client_time: Duration,
    pub server_time: Duration,
    in_flight: Vec<u8>,
    received: Vec<u8>,
}

impl Wire {
    pub fn transfer(&mut self, link: &mut Link, data: &[u8]) -> Result<()> {
        self.send(&mut link.server, data)?;
        self.receive(&mut link.client, data.len())
    }

    fn send(&mut self, end: &mut Connection, data: &[u8]) -> Result<()> {
        end.writer().write_all(data)?;
        self.flush(end)
    }

    fn receive(&mut self, end: &mut Connection, length: usize) -> Result<()> {
        self.exchange(end)?;
        self.received.resize(length, 0);
        Ok(end.reader().read_exact(&mut self.received)?)
    }

    /// Gives `end` what is in flight, and puts its answer there.
    fn exchange(&mut self, end: &mut Connection) -> Result<()> {
        let mut input = self.in_flight.as_slice();
        while !input.is_empty() {
            end.read_tls(&mut input)?;
            end.process_new_packets()?;
        }
        self.in_flight.clear();
        self.flush(end)
    }

    fn flush(&mut self, end: &mut Connection) -> Result<()> {
        while end.wants_write() {
            end.write_tls(&mut self.in_flight)?;
        }
        Ok(())
    }
}
