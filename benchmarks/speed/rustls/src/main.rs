//! Does with rustls what the JMH benchmarks do with the JVM's stacks, on the same certificates.
//!
//! Takes the folder of certificates and the milliseconds for a sample. Prints a line for each
//! sample: case, subject, metric and value, separated by tabs.

mod network;

use std::path::Path;
use std::time::{Duration, Instant};
use std::{env, thread};

use network::{Kind, Network, Result, Wire};

const SAMPLES: usize = 5;

fn main() -> Result<()> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [folder, millis] = arguments.as_slice() else {
        return Err("usage: rustls-bench FOLDER MILLISECONDS".into());
    };
    let folder = Path::new(folder);
    let time = Duration::from_millis(millis.parse()?);

    for (name, kind) in [
        ("full handshake", Kind::Full),
        ("full handshake, chain verified afresh", Kind::Afresh),
        ("resumed handshake", Kind::Resumed),
        ("hybrid handshake", Kind::Hybrid),
    ] {
        let network = Network::new(folder, kind)?;
        sample(name, || handshakes(&network, time))?;
    }

    let network = Network::new(folder, Kind::Full)?;
    sample("full handshake, two threads", || {
        two_threads(&network, time)
    })?;
    for size in [16367, 100] {
        let mut wire = Wire::default();
        let mut link = network.connect(&mut wire)?;
        let data = vec![7; size];
        sample(&format!("{size}-byte records, heap"), || {
            let (count, seconds) = repeat(time, || wire.transfer(&mut link, &data))?;
            Ok(vec![("score", count / seconds)])
        })?;
    }
    Ok(())
}

type Metrics = Vec<(&'static str, f64)>;

/// Measures once to warm up, and then prints each sample.
fn sample(name: &str, mut measure: impl FnMut() -> Result<Metrics>) -> Result<()> {
    measure()?;
    for _ in 0..SAMPLES {
        for (metric, value) in measure()? {
            println!("{name}\trustls\t{metric}\t{value}");
        }
    }
    Ok(())
}

/// Returns how often `work` ran, and in how many seconds. The clock is read once in a batch.
fn repeat(time: Duration, mut work: impl FnMut() -> Result<()>) -> Result<(f64, f64)> {
    const BATCH: u32 = 64;
    let start = Instant::now();
    let mut count = 0;
    while start.elapsed() < time {
        (0..BATCH).try_for_each(|_| work())?;
        count += BATCH;
    }
    Ok((count.into(), start.elapsed().as_secs_f64()))
}

fn handshakes(network: &Network, time: Duration) -> Result<Metrics> {
    let mut wire = Wire::default();
    let (count, seconds) = repeat(time, || network.connect(&mut wire).map(drop))?;
    Ok(vec![
        ("score", count / seconds),
        ("clientMicros", wire.client_time.as_secs_f64() * 1e6 / count),
        ("serverMicros", wire.server_time.as_secs_f64() * 1e6 / count),
    ])
}

fn two_threads(network: &Network, time: Duration) -> Result<Metrics> {
    let rate = || -> Result<f64> { Ok(handshakes(network, time)?[0].1) };
    thread::scope(|scope| {
        let other = scope.spawn(rate);
        let both = rate()? + other.join().map_err(|_| "the second thread panicked")??;
        Ok(vec![("score", both)])
    })
}
