//! Does with rustls what the Java class `Worker` does with the JVM's stacks, and answers the same
//! requests. Takes the folder of certificates.

mod network;

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::path::Path;
use std::time::{Duration, Instant};
use std::{env, io, thread};

use network::{Kind, Link, Network, Result, Wire};

const RECORDS_IN_A_BATCH: u32 = 64;

fn main() -> Result<()> {
    let folder = env::args().nth(1).ok_or("usage: rustls-bench FOLDER")?;
    let mut prepared = HashMap::new();
    for line in io::stdin().lines() {
        let line = line?;
        let words: Vec<&str> = line.split(' ').collect();
        let name = *words.get(1).ok_or("the request names no case")?;
        let work = match prepared.entry(name.to_owned()) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => entry.insert(Work::new(Path::new(&folder), name)?),
        };
        let answer = match words[..] {
            ["turn", _, millis] => work.turn(Duration::from_millis(millis.parse()?))?,
            ["check", _] => work.check()?,
            _ => return Err(format!("the request is unknown: {line}").into()),
        };
        println!("{answer}");
    }
    Ok(())
}

enum Work {
    Handshakes(Network),
    TwoThreads(Network),
    Records(Box<Records>),
}

struct Records {
    wire: Wire,
    link: Link,
    flights: String,
    data: Vec<u8>,
}

impl Work {
    fn new(folder: &Path, name: &str) -> Result<Self> {
        let handshakes = |kind| Network::new(folder, kind).map(Self::Handshakes);
        let records = |size| -> Result<Self> {
            let mut wire = Wire::default();
            let (link, flights) = Network::new(folder, Kind::Full)?.record(&mut wire)?;
            let data = (0..=250).cycle().take(size).collect();
            Ok(Self::Records(Box::new(Records {
                wire,
                link,
                flights,
                data,
            })))
        };
        match name {
            "AFRESH" => handshakes(Kind::Afresh),
            "RESUMED" => handshakes(Kind::Resumed),
            "FULL" => handshakes(Kind::Full),
            "HYBRID" => handshakes(Kind::Hybrid),
            "RSA" => handshakes(Kind::Rsa),
            "MUTUAL" => handshakes(Kind::Mutual),
            "TWO_THREADS" => Network::new(folder, Kind::Full).map(Self::TwoThreads),
            // Rust has one kind of memory, which stands beside both kinds of buffer.
            "LARGE_HEAP" | "LARGE_DIRECT" => records(16367),
            "SMALL_HEAP" | "SMALL_DIRECT" => records(100),
            _ => Err(format!("no case is called {name}").into()),
        }
    }

    fn turn(&mut self, time: Duration) -> Result<String> {
        match self {
            Self::Handshakes(network) => {
                let mut wire = Wire::default();
                let (count, rate) = repeat(time, 1, || network.connect(&mut wire).map(drop))?;
                let [client, server] = [wire.client_time, wire.server_time]
                    .map(|spent| spent.as_secs_f64() * 1e6 / count);
                Ok(format!(
                    "RATE={rate} CLIENT_MICROS={client} SERVER_MICROS={server}"
                ))
            }
            Self::TwoThreads(network) => {
                let rate = || -> Result<f64> {
                    let mut wire = Wire::default();
                    Ok(repeat(time, 1, || network.connect(&mut wire).map(drop))?.1)
                };
                thread::scope(|scope| {
                    let other = scope.spawn(rate);
                    let both = rate()? + other.join().map_err(|_| "a thread panicked")??;
                    Ok(format!("RATE={both}"))
                })
            }
            Self::Records(records) => {
                let transfer = || records.wire.transfer(&mut records.link, &records.data);
                let (_, rate) = repeat(time, RECORDS_IN_A_BATCH, transfer)?;
                Ok(format!("RATE={rate}"))
            }
        }
    }

    fn check(&mut self) -> Result<String> {
        match self {
            Self::Handshakes(network) | Self::TwoThreads(network) => {
                Ok(network.record(&mut Wire::default())?.1)
            }
            Self::Records(records) => {
                records.wire.check(&mut records.link, &records.data)?;
                Ok(records.flights.clone())
            }
        }
    }
}

/// Returns how often `step` ran, in all and in a second. The clock is read once in a `batch`.
fn repeat(time: Duration, batch: u32, mut step: impl FnMut() -> Result<()>) -> Result<(f64, f64)> {
    let start = Instant::now();
    let mut count = 0.0;
    loop {
        (0..batch).try_for_each(|_| step())?;
        count += f64::from(batch);
        let spent = start.elapsed();
        if spent >= time {
            return Ok((count, count / spent.as_secs_f64()));
        }
    }
}
