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
use rustls::pki_types::{CertificateDer, PrivateKeyDer, PrivatePkcs8KeyDer};
use rustls::server::WebPkiClientVerifier;
use rustls::{
    ClientConfig, ClientConnection, Connection, HandshakeKind, RootCertStore, ServerConfig,
    ServerConnection,
};

pub type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

const LEAVES: usize = 1024;
const NAMES: usize = 4096;
const TICKETS: usize = 2;
const RECORD_HEADER: usize = 5;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Full,
    Afresh,
    Resumed,
    Hybrid,
    Rsa,
    Mutual,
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
        let root = if kind == Kind::Rsa {
            "rsa-root.crt"
        } else {
            "root.crt"
        };
        let mut roots = RootCertStore::empty();
        roots.add(fs::read(folder.join(root))?.into())?;
        let roots = Arc::new(roots);
        let client = ClientConfig::builder_with_provider(provider.clone())
            .with_safe_default_protocol_versions()?
            .with_root_certificates(roots.clone());
        let (client, client_verifier) = if kind == Kind::Mutual {
            let (chain, key) = identity(folder, "client")?;
            let verifier = WebPkiClientVerifier::builder_with_provider(roots, provider.clone());
            (client.with_client_auth_cert(chain, key)?, verifier.build()?)
        } else {
            (
                client.with_no_client_auth(),
                WebPkiClientVerifier::no_client_auth(),
            )
        };

        let leaves = match kind {
            Kind::Afresh => (0..LEAVES).map(|leaf| leaf.to_string()).collect(),
            Kind::Rsa => vec!["rsa".to_owned()],
            _ => vec!["0".to_owned()],
        };
        let mut servers = Vec::new();
        for leaf in leaves {
            let (chain, key) = identity(folder, &leaf)?;
            let mut server = ServerConfig::builder_with_provider(provider.clone())
                .with_safe_default_protocol_versions()?
                .with_client_cert_verifier(client_verifier.clone())
                .with_single_cert(chain, key)?;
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

    /// Connects twice, so that there is a session to resume. Returns the second connection, and its
    /// first three flights in hexadecimal.
    pub fn record(&self, wire: &mut Wire) -> Result<(Link, String)> {
        self.connect(wire)?;
        wire.recorded = Some(Vec::new());
        let link = self.connect(wire)?;
        let flights = wire.recorded.take().unwrap_or_default();
        Ok((link, flights[..3].join(" ")))
    }
}

fn identity(
    folder: &Path,
    name: &str,
) -> Result<(Vec<CertificateDer<'static>>, PrivateKeyDer<'static>)> {
    let certificate = fs::read(folder.join(format!("{name}.crt")))?;
    let key = PrivatePkcs8KeyDer::from(fs::read(folder.join(format!("{name}.key")))?);
    Ok((vec![certificate.into()], key.into()))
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
    recorded: Option<Vec<String>>,
}

impl Wire {
    pub fn transfer(&mut self, link: &mut Link, data: &[u8]) -> Result<()> {
        self.send(&mut link.server, data)?;
        self.receive(&mut link.client, data.len())
    }

    /// Fails unless `data` travels in one record and arrives unchanged.
    pub fn check(&mut self, link: &mut Link, data: &[u8]) -> Result<()> {
        self.send(&mut link.server, data)?;
        let length = u16::from_be_bytes([self.in_flight[3], self.in_flight[4]]);
        if self.in_flight.len() != RECORD_HEADER + usize::from(length) {
            return Err("the write took more than one record".into());
        }
        self.receive(&mut link.client, data.len())?;
        if self.received != data {
            return Err("the data arrived changed".into());
        }
        Ok(())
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
        if let Some(flights) = &mut self.recorded {
            flights.push(
                self.in_flight
                    .iter()
                    .map(|byte| format!("{byte:02x}"))
                    .collect(),
            );
        }
        Ok(())
    }
}
