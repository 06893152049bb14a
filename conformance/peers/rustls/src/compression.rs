//! rustls does not say whether a certificate came compressed, so this counts its zlib's calls.

use std::sync::atomic::{AtomicUsize, Ordering};

use rustls::CertificateCompressionAlgorithm;
use rustls::compress::{CertDecompressor, DecompressionFailed, ZLIB_DECOMPRESSOR};

static INFLATED: AtomicUsize = AtomicUsize::new(0);

/// How many certificate messages were inflated since the last call.
pub fn take_count() -> usize {
    INFLATED.swap(0, Ordering::Relaxed)
}

#[derive(Debug)]
pub struct CountingZlib;

impl CertDecompressor for CountingZlib {
    fn decompress(&self, input: &[u8], output: &mut [u8]) -> Result<(), DecompressionFailed> {
        INFLATED.fetch_add(1, Ordering::Relaxed);
        ZLIB_DECOMPRESSOR.decompress(input, output)
    }

    fn algorithm(&self) -> CertificateCompressionAlgorithm {
        ZLIB_DECOMPRESSOR.algorithm()
    }
}
